"""A shop: machines that work side by side, and the jobs that each of them has."""
