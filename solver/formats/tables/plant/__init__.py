"""Step 4 reads which machine is planned, its speed, and when it works."""
