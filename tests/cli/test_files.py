"""Files read the same however they were saved, and faults are found by line."""

import json
import re

import pytest

from queuecast.api.app import describe_api
from queuecast.cli.client.files import RequestFile
from queuecast.cli.client.outcome import CommandError
from queuecast.formats.documents.fields import holds_text
from queuecast.jobs.whatifs import DISK_WHATIF
from queuecast.models.network.spec import ORDERS_DB
from tests.support.api import unique
from tests.support.processes import ROOT

YAML = (ROOT / "examples/orders-db.yaml").read_text()
JSON = json.dumps(ORDERS_DB, indent="\t")


@pytest.fixture
def read(saved):
    return lambda content, name="input.yaml": RequestFile(str(saved(content, name))).fields


def test_the_examples_are_those_of_the_api_docs(read):
    assert read(YAML) == ORDERS_DB
    assert read((ROOT / "examples/queries-to-disk2.yaml").read_text()) == DISK_WHATIF


@pytest.mark.parametrize("text", [YAML, JSON], ids=["yaml", "json"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends_make_no_difference(read, text, encoding, line_end):
    assert read(text.replace("\n", line_end).encode(encoding), "input.txt") == ORDERS_DB


@pytest.mark.parametrize(
    ("text", "fields"),
    [
        ("values: [1e-3, 1E3, .5, 010, 1_000, 0x10]", {"values": [0.001, 1000, 0.5, 10, 1000, 16]}),
        ("stations: [{name: no}, {name: 010}]", {"stations": [{"name": "no"}, {"name": "010"}]}),
        ("demands: {010: 1, true: 2, name: 3}", {"demands": {"010": 1, "true": 2, "name": 3}}),
        ("members: [1.10, false]", {"members": ["1.10", "false"]}),
        ("{from: null, to: 1e3}", {"from": None, "to": "1e3"}),
        ("range: {from: 1, to: 1e3}", {"range": {"from": 1, "to": 1000}}),
        ("start: 2026-01-05T09:00:00+01:00", {"start": "2026-01-05T09:00:00+01:00"}),
        ("save: True\nmax: '2'\nmin: !!str 2", {"save": True, "max": "2", "min": "2"}),
        ("max:\t2\t# seconds\n\t\nmin: 1\t", {"max": 2, "min": 1}),
        ("---\nmax: 2\n---\n", {"max": 2}),
        ("max: &n 010\nname: *n", {"max": 10, "name": "010"}),
        (
            "a: &a {k: 1, max: 2}\nb: {k: 3, <<: *a}",
            {"a": {"k": 1, "max": 2}, "b": {"k": 3, "max": 2}},
        ),
        ('{"name": "\\ud83d\\ude00", "max": 1e-3}', {"name": "\N{GRINNING FACE}", "max": 0.001}),
    ],
)
def test_values_mean_what_was_written(read, text, fields):
    assert read(text) == fields


LEVELS = [f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]" for n in range(12)]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.yaml", "max: 1\nmin: 2\nmax: 3", "3: 'max' appears twice, first on line 1"),
        (
            "a.json",
            '{"a": [{},\n{"max": 1,\n"max": 3}]}',
            "3: 'max' appears twice, first on line 2",
        ),
        ("a.yaml", "max: 1\ndemands: {cpu: 0,25}", "2: '25' has no value"),
        ("a.yaml", "demands:\n  cpu:\n  disk: 1", "2: 'cpu' has no value"),
        ("a.yaml", "demands: {cpu:0.25}", "1: 'cpu:0.25' has no value"),
        ("a.yaml", "classes:\n\t- name: a", "2: YAML cannot be indented with tabs"),
        ("a.yaml", "kind:\xa0x\nmax: 1", "1: YAML takes no no-break space"),
        ("a.yaml", "max: 1\nname: [a\nmin: 2", "3: This is not YAML"),
        ("a.yaml", "max: 1\n---\nmax: 2", "3: A second document"),
        ("a.yaml", "max: 1\nname: !env HOME", "2: The tag !env"),
        ("a.yaml", "max: 1\nname: \x07", "2: There is a control character"),
        ("a.yaml", "max: *gone", "1: No anchor &gone"),
        ("a.yaml", "a: &a {<<: *a}", "1: No anchor &a ends before"),
        ("a.yaml", "a: " + "[" * 99 + "]" * 99, "1: This is nested over"),
        ("a.yaml", "\n".join(["a0: &a0 x", *LEVELS]), "Aliases make the file"),
        ("a.yaml", "max: 1\nname: é".encode("cp1252"), "2: This is not UTF-8"),
        ("a.json", '{"max": 1,\n"min": 2,\n}', "This is not JSON"),
        ("a.json", "[" * 100_000, "1: It is nested too deeply"),
        ("a.yaml", "# nothing\n", "1: The file is empty"),
        ("a.yaml", "- a\n- b", "1: The file must hold fields"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_fault_in_a_file_names_its_line(read, name, content, message):
    with pytest.raises(CommandError, match=rf"{name}:(\d+: )?{re.escape(message)}"):
        read(content, name)


def test_text_fields_are_those_of_the_contract():
    document = describe_api().openapi()
    schemas = document["components"]["schemas"]

    def leaves(schema, path):
        if len(path) > 9:  # conditions on markings hold further conditions
            return
        if "$ref" in schema:
            yield from leaves(schemas[schema["$ref"].rpartition("/")[2]], path)
        for member in (*schema.get("anyOf", ()), *schema.get("oneOf", ())):
            yield from leaves(member, path)
        for field, inner in schema.get("properties", {}).items():
            yield from leaves(inner, (*path, field))
        if "items" in schema:
            yield from leaves(schema["items"], (*path, 0))
        if isinstance(named := schema.get("additionalProperties"), dict):
            for users_name in ("cpu", "name"):
                yield from leaves(named, (*path, users_name))
        if schema.get("type") in ("number", "integer", "boolean"):
            yield path, False
        elif schema.get("type") == "string" and not schema.keys() & {"enum", "const"}:
            yield path, True

    bodies = [
        operation.get("requestBody", {}).get("content", {}).get("application/json")
        for operations in document["paths"].values()
        for operation in operations.values()
    ]
    roots = [schemas["ImportOptions"], *(body["schema"] for body in bodies if body)]
    found = {leaf for root in roots for leaf in leaves(root, ())}

    assert len(found) > 100
    assert [path for path, is_text in found if holds_text(path) != is_text] == []


@pytest.mark.parametrize("text", [YAML, JSON], ids=["yaml", "json"])
def test_the_services_refusals_name_their_lines(cli, saved, text):
    text = text.replace("0.48", "-0.48").replace("population", "populaton", 1)
    file = saved(text, "model.txt")
    lines = [
        next(n for n, line in enumerate(text.split("\n"), 1) if word in line)
        for word in ("populaton", "-0.48")
    ]

    for command in (["run"], ["models", "push", "never-stored"]):
        typo, negative = cli(*command, file, status=1).err.splitlines()
        assert typo.startswith(f"queuecast: {file}:{lines[0]}: classes[0].populaton: There is no")
        assert negative.startswith(f"queuecast: {file}:{lines[1]}: classes[1].demands.disk1: ")


def test_a_refusal_is_traced_to_the_file_or_the_flag_that_caused_it(cli, orders):
    request = f"model: {orders}\nchanges:\n  - op: scale_load\n  - op: set_servers\n    servers: 0"
    err = cli("run", "-", "--change", "scale_load factor=-1", stdin=request, status=1).err

    assert "<stdin>:3: changes[0].factor: This field is required" in err
    assert "<stdin>:5: changes[1].servers: " in err
    assert "--change 'scale_load factor=-1': factor: " in err


def test_names_that_look_like_other_things_survive_push_and_get(cli, orders):
    text = YAML.replace("cpu", "no").replace("disk1", "010").replace("disk2", "a/b~c")
    cli("models", "push", orders, "-", stdin=text)
    printed = cli("models", "get", orders).out

    assert "already" in cli("models", "push", orders, "-", stdin=printed).err
    assert cli("run", orders).row("010")[0] == "0.9334"
    assert "<stdin>:13: " in cli("run", "-", stdin=text.replace("0.24", "x"), status=1).err


def test_the_model_in_a_question_can_be_stored(cli, api):
    pushed = cli("models", "push", name := unique(), ROOT / "examples/dependability/chain.yaml")
    assert "without its times" in pushed.err
    assert api.get(f"/v1/models/{name}/versions/1").json()["spec"]["kind"] == "markov_chain"
