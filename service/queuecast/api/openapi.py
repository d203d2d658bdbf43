"""The OpenAPI document, in the shape that client generators take best."""

import io
import json
from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from ruamel.yaml import YAML

from queuecast.api.problems import Problem, problem_responses

DESCRIPTION = """\
Capacity planning with queueing theory: store versioned models and measured workloads, and ask
how many users a system can take, what gives way first, and what a change would do.

Times are seconds, rates are per second and timestamps are RFC 3339 in UTC. Null in a request
means absent, and unknown fields are refused. Replies may gain fields in later releases.
"""

_SCHEMAS = "#/components/schemas/"


def openapi_document(app: FastAPI) -> dict[str, Any]:
    document = get_openapi(
        title=app.title,
        version=app.version,
        description=DESCRIPTION,
        routes=app.routes,
        separate_input_output_schemas=False,
    )
    problem = Problem.model_json_schema(ref_template=_SCHEMAS + "{model}")
    schemas = document["components"]["schemas"] | problem.pop("$defs") | {"Problem": problem}
    document["components"] = {
        "schemas": dict(sorted(schemas.items())),
        "securitySchemes": {
            "apiKey": {
                "type": "http",
                "scheme": "bearer",
                "description": "From `queuecast keys create`. Not needed on loopback with no keys.",
            }
        },
    }
    document["security"] = [{"apiKey": []}, {}]
    for operations in document["paths"].values():
        for operation in operations.values():
            _finish_operation(operation)
    for schema in schemas.values():
        _put_defaults_in_words(schema)
    _tidy(document)
    return document


def as_yaml(document: dict[str, Any]) -> str:
    yaml = YAML(typ="safe", pure=True)
    yaml.default_flow_style = False
    yaml.width = 100
    yaml.version = (1, 1)  # so that words like `no` are quoted for older readers
    yaml.representer.ignore_aliases = lambda _: True
    yaml.representer.sort_base_mapping_type_on_output = False
    text = io.StringIO()
    yaml.dump(document, text)
    return text.getvalue().removeprefix("%YAML 1.1\n---\n")


def _finish_operation(operation: dict[str, Any]) -> None:
    operation["summary"] = operation["operationId"].replace("_", " ").capitalize()
    responses = operation["responses"]
    if "requestBody" in operation:
        unreadable = problem_responses(400, 413, 415)
        responses |= {str(status): response for status, response in unreadable.items()}
    operation["responses"] = dict(sorted(responses.items()))
    for parameter in operation.get("parameters", ()):
        schema = parameter["schema"]
        schema.pop("description", None)
        if {"type": "null"} in schema.get("anyOf", ()):  # a query string has no null
            schema |= schema.pop("anyOf")[0]


def _put_defaults_in_words(schema: dict[str, Any]) -> None:
    """Given a `default`, one generator sends the field unasked and another makes it required."""
    for field in schema.get("properties", {}).values():
        if (default := field.pop("default", None)) is not None:
            words = f"{field.get('description', '')} Default: `{json.dumps(default)}`."
            field["description"] = words.strip()


def _tidy(node: Any) -> None:
    """State the width of numbers, and drop the titles from which generators would make up names."""
    if isinstance(node, list):
        for item in node:
            _tidy(item)
    if not isinstance(node, dict):
        return
    is_schema = any(key in node for key in ("anyOf", "oneOf", "$ref")) or node.get("type") in (
        *("array", "boolean", "integer", "number", "object", "string"),
    )
    if is_schema and isinstance(node.get("title"), str):
        del node["title"]
    if node.get("type") == "number":
        node["format"] = "double"
    if node.get("type") == "integer":
        node["format"] = "int64"
        bounds = ("minimum", "maximum", "exclusiveMinimum")
        node |= {bound: int(node[bound]) for bound in bounds if bound in node}
    if "patternProperties" in node:  # names as keys: generators know only additionalProperties
        [(pattern, values)] = node.pop("patternProperties").items()
        node["additionalProperties"] = values
        node["propertyNames"] = node.get("propertyNames", {}) | {"pattern": pattern}
    for key, value in node.items():
        if key != "examples":
            _tidy(value)
