"""Read input files: bytes to text cells, text cells to typed values."""
