"""Estimators of service demands: measurements as arrays in, service times out."""
