"""The OpenAPI document, made from the declared operations and their models."""

import inspect
import re
from collections.abc import Iterator, Mapping
from functools import cache
from importlib.metadata import version
from typing import Any

from flask import Response, jsonify
from pydantic import BaseModel
from pydantic.json_schema import JsonSchemaMode, models_json_schema

from grader.courses.grades.events import EVENTS
from grader.store.tables.base import LARGEST_ID, Json
from grader.web.views.api.bodies import Failure
from grader.web.views.api.operations import OPERATIONS, PREFIX, Operation, operation

_Refs = Mapping[tuple[Any, JsonSchemaMode], Json]

_PLACEHOLDER = re.compile(r"<(int:)?(\w+)>")
_ERRORS = {
    400: "The body is not JSON.",
    401: "The token or signature is missing or wrong.",
    403: "The token is for another course.",
    404: "There is no such assignment or submission.",
    409: "The assignment is not open to this student, or their attempts are spent.",
    413: "The body or the answer is too large.",
    422: "A value is wrong, or a key was used before for something else.",
    429: "Too many requests. See Retry-After.",
    503: "The database is down. Send the request again, with the same key.",
}
_ONLY_WITH_A_BODY = (400, 409, 413)
_PROOFS = {
    "token": {"type": "http", "scheme": "bearer", "description": "A token of the course."},
    "signature": {
        "type": "apiKey",
        "in": "header",
        "name": "webhook-signature",
        "description": "By the Standard Webhooks scheme, with the course's inbound secret.",
    },
}


@operation("GET", "/openapi.json", "application/json", proof=None)
def describe_api() -> Response:
    """Get this document"""
    return jsonify(_document())


@cache
def _document() -> Json:
    taken = [each.inputs["body"] for each in OPERATIONS if "body" in each.inputs]
    given: list[type[BaseModel]] = [Failure, *EVENTS]
    given += [each.reply for each in OPERATIONS if not isinstance(each.reply, str)]
    models: list[tuple[type[BaseModel], JsonSchemaMode]] = [(model, "validation") for model in taken]
    models += [(model, "serialization") for model in given]
    refs, schemas = models_json_schema(models, ref_template="#/components/schemas/{model}")
    paths: dict[str, Json] = {}
    for each in OPERATIONS:
        path = PREFIX + _PLACEHOLDER.sub(r"{\2}", each.rule)
        paths.setdefault(path, {})[each.method.lower()] = _describe(each, refs)
    return {
        "openapi": "3.1.0",
        "info": {"title": "grader", "version": version("grader")},
        "paths": paths,
        "webhooks": {
            event.model_fields["type"].default: {
                "post": {
                    "description": event.__doc__,
                    "requestBody": {"required": True, "content": _json(refs[event, "serialization"])},
                    "responses": {"2XX": {"description": "Received. Most other statuses bring a retry."}},
                }
            }
            for event in EVENTS
        },
        "components": {"schemas": schemas["$defs"], "securitySchemes": _PROOFS},
    }


def _describe(declared: Operation, refs: _Refs) -> Json:
    summary, _, description = (inspect.getdoc(declared.handler) or "").partition("\n\n")
    reply, body = declared.reply, declared.inputs.get("body")
    content = {reply: {}} if isinstance(reply, str) else _json(refs[reply, "serialization"])
    responses = {str(declared.status): {"description": "Done.", "content": content}}
    for status, cause in _ERRORS.items():
        if declared.proof and (body or status not in _ONLY_WITH_A_BODY):
            responses[str(status)] = {"description": cause, "content": _json(refs[Failure, "serialization"])}
    return {
        "operationId": declared.handler.__name__,
        "summary": summary,
        "description": description,
        "security": [{declared.proof: []}] if declared.proof else [],
        "parameters": list(_parameters(declared)),
        **({"requestBody": {"required": True, "content": _json(refs[body, "validation"])}} if body else {}),
        "responses": responses,
    }


def _parameters(declared: Operation) -> Iterator[Json]:
    for is_id, name in _PLACEHOLDER.findall(declared.rule):
        schema = {"type": "integer", "minimum": 1, "maximum": LARGEST_ID} if is_id else {"type": "string"}
        yield {"name": name, "in": "path", "required": True, "schema": schema}
    for part, place in (("query", "query"), ("headers", "header")):
        fields = declared.inputs[part].model_json_schema() if part in declared.inputs else {}
        for name, field in fields.get("properties", {}).items():
            yield {
                "name": name,
                "in": place,
                "required": name in fields.get("required", ()),
                "description": field.pop("description", ""),
                "schema": field.get("anyOf", [field])[0],  # a parameter can be left out, but not be null
            }


def _json(schema: Json) -> Json:
    return {"application/json": {"schema": schema}}
