"""The runs that an output folder has kept, and what changed between them."""
