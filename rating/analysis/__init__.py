"""Computer models, solved in batches: the fractured bridge, and the buckling of a braced beam."""
