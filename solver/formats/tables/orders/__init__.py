"""Step 5 reads the orders table as jobs, with their durations, due dates and weights."""
