"""The browser page: static files that use the public API only."""

from fastapi import FastAPI


def serve_page(app: FastAPI) -> None:
    """Add the page at `/`, and its files."""
