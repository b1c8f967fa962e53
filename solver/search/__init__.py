"""The jitted kernels, and the Python that drives them."""
