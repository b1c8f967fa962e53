"""Turns an `Instance` and `Params` into the arrays that the kernels take."""
