"""Sparse Markov chains: the long run, absorption, and probabilities at given times."""
