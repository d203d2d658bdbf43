"""JMVA files, in and out."""

from queuecast.api.guard import guarded_router

router = guarded_router("/v1", tag="jmva")
