"""The kernels of the ant colony. Begin with `main_loop.py`."""
