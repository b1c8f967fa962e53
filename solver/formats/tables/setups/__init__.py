"""Step 6 reads the changeover tables as setups between the jobs."""
