"""Lists come a page at a time."""

from typing import Generic, TypeVar

from queuecast.documents.base import Reply
from queuecast.documents.jobs import JobSummary
from queuecast.documents.keys import Key
from queuecast.documents.registry import AliasMove, Entry, ModelVersion, WorkloadVersion
from queuecast.documents.workloads import Window

Item = TypeVar("Item")


class Page(Reply, Generic[Item]):
    """Each list has a named subclass, which gives generated clients a plain type name."""

    items: list[Item]
    next_cursor: str | None
    """Pass it as `cursor` for the next page. Null on the last."""


class EntryPage(Page[Entry]):
    """Models or workloads, by name."""


class ModelVersionPage(Page[ModelVersion]):
    """Versions of a model, newest first."""


class WorkloadVersionPage(Page[WorkloadVersion]):
    """Versions of a workload, newest first."""


class AliasMovePage(Page[AliasMove]):
    """Moves of an alias, newest first."""


class WindowPage(Page[Window]):
    """Windows of measurements, in order of time."""


class JobPage(Page[JobSummary]):
    """Jobs, newest first."""


class KeyPage(Page[Key]):
    """API keys, by name."""
