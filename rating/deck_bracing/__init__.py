"""Buckling and bracing of beams, after Yura et al. (1992)."""
