"""The earth, grids, projections and the coast."""
