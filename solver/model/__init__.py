"""Defines instances, schedules, plans and the records of a run.

This package imports nothing from the rest of the library.
"""
