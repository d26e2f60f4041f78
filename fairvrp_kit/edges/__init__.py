"""Branch-and-cut on edges, for the shortest tour of one vehicle or the shortest plan of a few."""
