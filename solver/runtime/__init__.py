"""The parts that a server adds to the search: background work, shared cores and the store."""
