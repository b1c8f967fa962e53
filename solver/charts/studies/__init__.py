"""Charts of benchmarks and parameter studies."""
