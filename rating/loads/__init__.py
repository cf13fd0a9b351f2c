"""Vehicles on simple spans, and their share on one member."""
