"""How a command ends."""

from enum import IntEnum


class Status(IntEnum):
    """Exit statuses. Pipelines gate on them, so their meanings never change."""

    FINE = 0
    FAILED = 1
    USAGE = 2
    NOT_MET = 3
    INTERRUPTED = 130


class CommandError(Exception):
    """Ends the command with one line on standard error for each argument."""

    status = Status.FAILED


class UsageError(CommandError):
    status = Status.USAGE


class InterruptError(CommandError):
    status = Status.INTERRUPTED
