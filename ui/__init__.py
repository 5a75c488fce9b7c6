"""The live map. Its tests are in Python, and the benchmark shares their driver."""
