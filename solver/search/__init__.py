"""The search, in plain Python over the `kernels`: `Params`, `Colony`, `solve` and `Result`."""
