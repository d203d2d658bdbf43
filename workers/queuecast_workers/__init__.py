"""Queuecast's workers: they claim stored jobs, compute and record the results."""
