"""Metrics as relativists write them: line elements, definitions, tetrads and a point."""
