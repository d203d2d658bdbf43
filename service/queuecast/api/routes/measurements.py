"""Measurements from other tools' files."""

from queuecast.api.guard import guarded_router

router = guarded_router("/v1", tag="measurements")
