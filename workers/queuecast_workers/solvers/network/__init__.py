"""Analytic solvers for product-form queueing networks. Arrays in, arrays out."""
