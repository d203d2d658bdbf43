"""What a caller may ask of a simulation, and what it says about its own run."""

from queuecast.documents.base import Count, Document, Reply


class SimulationOptions(Document):
    """How long to simulate, and with which random numbers."""

    seed: Count = 0
    """The same seed gives the same result."""


class SimulationReport(Reply):
    """How a simulation went."""

    seed: int
