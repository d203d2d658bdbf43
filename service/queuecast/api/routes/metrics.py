"""Metrics for Prometheus."""

from fastapi import Request
from fastapi.responses import PlainTextResponse
from prometheus_client import generate_latest

from queuecast.api.guard import guarded_router

router = guarded_router(tag="operations")


@router.get("/metrics", operation_id="get_metrics", response_class=PlainTextResponse)
def get_metrics(request: Request) -> PlainTextResponse:
    """Queues, solve times and the latest predictions of schedules, in Prometheus's text format."""
    text = generate_latest(request.app.state.metrics)
    return PlainTextResponse(text, media_type="text/plain; version=0.0.4")
