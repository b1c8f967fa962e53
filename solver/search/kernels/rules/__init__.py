"""The kernels for a plant's rules. They are compiled only for an instance that has rules."""
