"""Writes schedules and instances as CSV files and workbooks."""
