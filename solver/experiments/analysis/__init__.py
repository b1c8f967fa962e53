"""Turns the runs of a study into gaps, statistical tests, tables and sentences."""
