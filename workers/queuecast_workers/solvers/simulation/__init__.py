"""A discrete-event simulator of queueing networks, and the statistics of its runs."""
