"""Replies that are not left to FastAPI: JSON that is ready made, and CSV."""

from collections.abc import Iterable
from typing import Any

from fastapi import Response

from queuecast.documents.base import Reply
from queuecast.formats.csv_rows import to_csv

OR_CSV: dict[int | str, dict[str, Any]] = {
    200: {"content": {"text/csv": {"schema": {"type": "string"}}}}
}
"""The `responses` of a route that takes `format=csv`."""


def json_reply(text: str, status: int = 200, headers: dict[str, str] | None = None) -> Response:
    return Response(text, status, headers, "application/json")


def csv_reply(row_type: type[Reply], rows: Iterable[Reply], filename: str) -> Response:
    """`filename` goes into a header as it is, so it must never be a user's text."""
    columns = [field.alias or name for name, field in row_type.model_fields.items()]
    return Response(
        to_csv(columns, (row.to_dict() for row in rows)),
        media_type="text/csv",
        headers={"Content-Disposition": f'attachment; filename="{filename}"'},
    )
