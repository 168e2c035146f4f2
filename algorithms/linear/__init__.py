"""Ranks, kernels, echelon forms and linear equations, over fields, Z and Z/m."""
