"""Formulas as books print them, brought to the grammar: LaTeX becomes the text that one would type,
that is cut into words, and the notation of print, such as sin²θ, is then written out."""
