"""One module a subject, each with a tuple ``CASES``."""
