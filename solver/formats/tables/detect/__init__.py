"""Step 2 finds the tables in a sheet, their kinds, and the role of each column."""
