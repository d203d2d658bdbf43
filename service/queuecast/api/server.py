"""Run the API on a socket."""

import gc
import socket
from types import FrameType

import uvicorn

from queuecast.api.app import create_app
from queuecast.api.services import Services

SECONDS_TO_FINISH_REQUESTS = 5


def run_api(services: Services, listener: socket.socket) -> None:
    """Serve until a signal says to stop."""

    class Server(uvicorn.Server):
        def handle_exit(self, sig: int, frame: FrameType | None) -> None:
            services.waiters.closing = True
            super().handle_exit(sig, frame)

    config = uvicorn.Config(
        create_app(services),
        log_config=None,
        access_log=False,
        server_header=False,
        ws="none",
        timeout_keep_alive=75,  # longer than most clients and proxies keep an idle connection
        timeout_graceful_shutdown=SECONDS_TO_FINISH_REQUESTS,
    )
    gc.freeze()  # spares every later collection the walk over the schemas
    Server(config).run([listener])
