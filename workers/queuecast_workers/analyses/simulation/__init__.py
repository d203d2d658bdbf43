"""Queueing networks, from their documents to their results, by simulation."""

from queuecast_workers.analyses.simulation.solve import simulate, warm_up

__all__ = ["simulate", "warm_up"]
