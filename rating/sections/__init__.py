"""Plate girders, rolled shapes and steel."""
