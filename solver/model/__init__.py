"""Instances, schedules and the records of a run. Imports nothing else of the library."""
