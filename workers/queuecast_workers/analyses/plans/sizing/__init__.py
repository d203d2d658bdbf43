"""Sizing: `laws` narrow the counts, `descent` finds cheap ones, and `proof` or `separable` look
for cheaper ones until none can be left.
"""

from queuecast_workers.analyses.plans.sizing.plan import sizing

__all__ = ["sizing"]
