"""The tests. Benchmarks use their servers too."""
