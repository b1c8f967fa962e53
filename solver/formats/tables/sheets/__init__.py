"""Step 1 reads a file as sheets of cells."""
