"""The panels beside the plan: one for a job, and one for the dates of a new order."""
