//! Benchmarks for wasteloc.
