"""Real servers for tests and benchmarks, and a client for them."""
