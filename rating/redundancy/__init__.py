"""After-fracture redundancy of two-girder bridges, after Daniels et al. (1987)."""
