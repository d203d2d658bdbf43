"""`queuecast models` and `queuecast jmva`."""

from typing import Annotated

import typer

from queuecast.cli.client.commands.registry import Name, Push, Reference, add_shared_commands
from queuecast.cli.client.files import RequestFile
from queuecast.cli.client.output import YamlOrJson
from queuecast.cli.client.service import Client
from queuecast.cli.client.subjects import import_jmva, read_model, version_path
from queuecast.cli.client.terminal import say, show_file, show_json, show_yaml
from queuecast.cli.client.wiring import command

commands = typer.Typer(help="Store, read and compare versions of models.", no_args_is_help=True)
jmva_commands = typer.Typer(
    help="Convert from and to the files of JMT's JMVA.", no_args_is_help=True
)


@command(commands)
def push(
    name: Name,
    file: Annotated[str, typer.Argument(help="YAML, JSON or JMVA; - is standard input.")],
    pushing: Push,
    service: Client,
) -> None:
    """Store a file as the next version, and print its reference."""
    pushing.store(service, "models", name, read_model(service, RequestFile(file)))


@command(commands)
def get(reference: Reference, *, output: YamlOrJson = "yaml", service: Client) -> None:
    """Print a version."""
    version = service.get(version_path("models", reference))
    if output == "json":
        show_json(version)
    else:
        show_file(f"# {version['name']}@{version['version']}\n")
        show_yaml(version["spec"])


add_shared_commands(commands, "models")


@command(jmva_commands, "import")
def import_file(
    file: Annotated[str, typer.Argument(help="A JMVA file; - is standard input.")],
    *,
    as_whatif: Annotated[
        bool, typer.Option("--whatif", help="Print a what-if's request, with the file's sweep.")
    ] = False,
    output: YamlOrJson = "yaml",
    service: Client,
) -> None:
    """Print a JMVA file as a model. It stores nothing."""
    imported = import_jmva(service, RequestFile(file))
    if as_whatif:
        request = {"spec": imported["spec"], "sweep": imported["sweep"]}
        (show_json if output == "json" else show_yaml)(request)
    elif output == "json":
        show_json(imported)
    else:
        show_yaml(imported["spec"])
        if imported["sweep"]:
            say("The file also has a what-if, which --whatif prints with the model.")


@command(jmva_commands)
def export(reference: Reference, service: Client) -> None:
    """Print a stored model as a JMVA file."""
    show_file(service.request("GET", f"{version_path('models', reference)}/jmva").text)
