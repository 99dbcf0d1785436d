"""The `@operation` decorator, which gives a handler its route, its checks and its OpenAPI entry."""

from codecs import BOM_UTF8
from collections.abc import Callable
from functools import wraps
from typing import Any, Literal, NamedTuple

from flask import Blueprint, Response, g, request
from pydantic import BaseModel, ValidationError

from grader.courses.errors import RefusalError
from grader.courses.integrations.tokens import course_opened_by
from grader.lms.signed_webhooks import verify_inbound
from grader.web.access import Who, allow
from grader.web.context import db, visit
from grader.web.csrf import csrf
from grader.web.views.api.bodies import Error, Failure

PREFIX = "/api/v1"
STATUS_OF_REFUSAL = {
    "bad-json": 400,
    "bad-token": 401,
    "bad-signature": 401,
    "other-course": 403,
    "not-found": 404,
    "not-open": 409,
    "closed": 409,
    "no-attempts-left": 409,
    "not-enrolled": 409,
    "too-large": 413,
    "key-reused": 422,
    "invalid": 422,
}

Proof = Literal["token", "signature"]
Handler = Callable[..., BaseModel | Response]

blueprint = Blueprint("api", __name__, url_prefix=PREFIX)
csrf.exempt(blueprint)


class Operation(NamedTuple):
    """One API call. `inputs` has the models of `body`, `query` and `headers`; `reply` may be a media type."""

    method: str
    rule: str
    reply: type[BaseModel] | str
    status: int
    proof: Proof | None
    inputs: dict[str, type[BaseModel]]
    handler: Handler


OPERATIONS: list[Operation] = []


def operation(
    method: str, rule: str, reply: type[BaseModel] | str, *, status: int = 200, proof: Proof | None = "token"
) -> Callable[[Handler], Handler]:
    def declare(handler: Handler) -> Handler:
        inputs = {name: model for name, model in handler.__annotations__.items() if name in _READERS}
        OPERATIONS.append(Operation(method, rule, reply, status, proof, inputs, handler))

        @wraps(handler)
        def view(**path: Any) -> Response:
            if proof == "token":
                _require_token()
            elif proof == "signature":
                verify_inbound(db(), visit().course, request.get_data(), dict(request.headers))
            answer = handler(**path, **{name: _read(name, model) for name, model in inputs.items()})
            return answer if isinstance(answer, Response) else json_response(answer, status)

        blueprint.add_url_rule(
            rule, view_func=allow(Who.CALLER if proof else Who.ANYONE)(view), methods=[method]
        )
        return handler

    return declare


def json_response(body: BaseModel, status: int) -> Response:
    return Response(body.model_dump_json() + "\n", status, mimetype="application/json")


def _require_token() -> None:
    """Check the bearer token, and make its course the visit's course."""
    scheme, _, token = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer":
        raise RefusalError("Send a token in the header “Authorization: Bearer TOKEN”.", "bad-token")
    course = course_opened_by(db(), token.strip())
    if course is None:
        raise RefusalError("This token is unknown or has been revoked.", "bad-token")
    if g.course_slug not in (None, course.slug):
        raise RefusalError(f"This token opens only the course “{course.slug}”.", "other-course")
    visit().course = course


_READERS: dict[str, Callable[[type[BaseModel]], BaseModel]] = {
    # The Content-Type is ignored, since `curl -d` does not send application/json.
    "body": lambda model: model.model_validate_json(request.get_data().removeprefix(BOM_UTF8)),
    "query": lambda model: model.model_validate(request.args.to_dict()),
    "headers": lambda model: model.model_validate({name.lower(): value for name, value in request.headers}),
}


def _read(part: str, model: type[BaseModel]) -> BaseModel:
    try:
        return _READERS[part](model)
    except ValidationError as error:
        faults = error.errors()
    if faults[0]["type"] == "json_invalid":
        raise RefusalError(f"The body is not JSON in UTF-8: {faults[0]['ctx']['error']}.", "bad-json")
    causes = (f"{'.'.join(map(str, fault['loc'])) or part}: {fault['msg']}." for fault in faults[:5])
    raise RefusalError(" ".join(causes))


@blueprint.errorhandler(RefusalError)
def _refusal(error: RefusalError) -> Response:
    db().rollback()
    failure = Failure(error=Error(code=error.code, message=str(error)))
    response = json_response(failure, STATUS_OF_REFUSAL.get(error.code, 422))
    if error.code == "bad-token":
        response.headers["WWW-Authenticate"] = "Bearer"
    return response


@blueprint.errorhandler(413)
def _too_large(_error: Exception) -> Response:
    return _refusal(
        RefusalError(
            f"The body is too large: the limit is {request.max_content_length:,} bytes.", "too-large"
        )
    )
