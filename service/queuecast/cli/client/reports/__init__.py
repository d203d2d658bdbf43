"""A job's result for people or for programs, and the exit status that it earns."""

from queuecast.cli.client.reports.jobs import View, report

__all__ = ["View", "report"]
