"""A bare Celery application, whose round trip is the yardstick for a run's latency."""

import os

from celery import Celery

app = Celery("noop", broker=os.environ["NOOP_BROKER"], backend=os.environ["NOOP_BROKER"])


@app.task(name="noop")
def noop():
    return None
