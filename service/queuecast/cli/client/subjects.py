"""What a command is about: a stored model, or a file with a model, a request or a JMVA model."""

from typing import Any

from queuecast.cli.client.body import Body
from queuecast.cli.client.files import RequestFile, names_a_file
from queuecast.cli.client.outcome import CommandError
from queuecast.cli.client.service import Client, RefusalError, segment
from queuecast.cli.client.terminal import say, warn


def version_path(section: str, reference: str) -> str:
    name, at, version = reference.partition("@")
    return f"/v1/{section}/{segment(name)}/versions/{segment(version) if at else 'latest'}"


def read_subject(service: Client, word: str, *, with_sweep: bool = False) -> Body:
    """The start of a job's request."""
    if names_a_file(word):
        return read_body(service, RequestFile(word), with_sweep=with_sweep)
    body = Body()
    body.set("model", word, word)
    return body


def read_body(service: Client, source: RequestFile, *, with_sweep: bool = False) -> Body:
    """A file that holds a request is the body; one that holds a model is its `spec`."""
    body = Body()
    if source.is_xml:
        imported = import_jmva(service, source)
        body.take("spec", imported["spec"], source)
        if imported["sweep"] and with_sweep:
            body.take("sweep", imported["sweep"], source)
        elif imported["sweep"]:
            say(f"{source.name} also has a what-if, which `queuecast whatif` solves.")
    elif is_stored_version(source.fields):
        body.take("spec", source.fields["spec"], source, "spec")
    elif _is_model(source.fields):
        body.take("spec", source.fields, source)
    else:
        return Body.of_file(source)
    return body


def read_model(service: Client, source: RequestFile) -> Body:
    """Of a file that asks a question of the model in it, as the page does, only that model."""
    asked = set() if source.is_xml else source.fields.keys() & {"times", "objectives", "method"}
    if not asked or "spec" not in source.fields or "changes" in source.fields:
        return read_body(service, source)
    say(f"Only the spec of {source.name} is stored, without its {' and '.join(sorted(asked))}.")
    body = Body()
    body.take("spec", source.fields["spec"], source, "spec")
    return body


def _is_model(fields: dict[str, Any]) -> bool:
    """Also one that lacks its `kind`, so that this is the fault that is reported."""
    is_request = fields.keys() & {"model", "spec", "into"}
    return not is_request and bool(fields.keys() & {"kind", "classes", "transitions", "components"})


def is_stored_version(fields: dict[str, Any]) -> bool:
    """As `get --format json` prints one."""
    return fields.keys() >= {"spec", "version", "created_at"}


def import_jmva(service: Client, source: RequestFile) -> Any:
    try:
        imported = service.send("POST", "/v1/imports/jmva", content=source.content)
    except RefusalError as error:
        if error.http_status != 422:
            raise
        line, _, detail = error.args[0].partition(": ")
        if line.startswith("Line ") and line[5:].isdecimal():
            raise CommandError(f"{source.name}:{line[5:]}: {detail}") from None
        raise CommandError(f"{source.name}: {error.args[0]}") from None
    warn(imported["warnings"])
    return imported
