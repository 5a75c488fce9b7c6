"""Benchmarks in Python: `compare` is the command, and `peers` holds the solvers that it compares with."""
