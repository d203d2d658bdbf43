"""A model in a YAML file, with any fault traced to its line."""

from queuecast.contract.base import Reply
from queuecast.contract.parsing import parse
from queuecast.contract.problems import InvalidInputError
from queuecast.formats.documents.lines import LineError, Lines, Place
from queuecast.formats.documents.units import UnitError, without_units
from queuecast.formats.text import UndecodableError, decode
from queuecast.models.kinds import Spec
from queuecast.registry.versions import NewModelVersion

LARGEST_BYTES = 256 * 1024
"""The parser is slow, and shares its process with other requests."""


class YamlImport(Reply):
    """The model that a file holds."""

    spec: Spec


def read_model(content: bytes) -> YamlImport:
    """The file is a model, or has one as its `spec`, as a request or a stored version does."""
    from queuecast.formats.documents.yaml_text import read_yaml  # slow to import, and seldom needed

    if len(content) > LARGEST_BYTES:
        raise InvalidInputError(
            f"YAML is read here up to {LARGEST_BYTES // 1024} KiB. Send the model as JSON, or use "
            "`queuecast models push`.",
            code="limit_exceeded",
        )
    try:
        document, lines = read_yaml(decode(content))
    except (LineError, UndecodableError) as error:
        raise InvalidInputError(f"Line {error.line}: {error}", code="invalid_yaml") from None
    if not isinstance(document, dict) or not document.keys() & {"spec", "kind", "classes"}:
        raise InvalidInputError(
            "The file holds no model. A model has a kind, like `kind: queueing_network`."
        )
    is_bare = "spec" not in document
    try:
        given = without_units({"spec": document if is_bare else document["spec"]})
        return YamlImport(spec=parse(NewModelVersion, given).spec)
    except UnitError as error:
        raise InvalidInputError(_at_its_line(error.at[is_bare:], str(error), lines)) from None
    except InvalidInputError as error:
        at, detail = error.faults[0]
        raise InvalidInputError(
            _at_its_line(tuple(at[is_bare:]), detail, lines), code=error.code
        ) from None


def _at_its_line(place: Place, detail: str, lines: Lines) -> str:
    field = "".join(f"{step}: " for step in place[-1:] if isinstance(step, str))
    while place and place not in lines:
        place = place[:-1]
    return f"Line {lines.get(place, 1)}: {field}{detail}"
