"""Stability bracing of girders: AASHTO LRFD 6.7.4.2.2 and the NSBA Lean-on Bracing Reference Guide (2022)."""
