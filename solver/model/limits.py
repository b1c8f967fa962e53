"""The limits on the size of a shop."""

MAX_MACHINES = 200
