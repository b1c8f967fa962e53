"""Step 3 reads cells as numbers, lengths of time and dates."""
