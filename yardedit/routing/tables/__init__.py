"""Many answers at once: the matrix, the route base, vectors, reach and alternatives."""
