"""Defines the limit on the number of machines in a shop."""

MAX_MACHINES = 200
