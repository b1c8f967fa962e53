"""The calculations and exercises of the Learn page, and the colony that runs a student's code."""
