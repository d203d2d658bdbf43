"""Sparse Markov chains. Start at `long_run` and `transient`.

The papers are in docs/methods/references.md.

Notation: q[i, j] is the rate from state i to j, exit[i] its sum over j, and Q the generator.
"""
