"""List what the installed grader offers, in the form of `d3ace23/record.json`, and compare two such lists.

A list maps each name, such as `check --feedback` or `findings[].code`, to a dictionary of its traits.
"""

import inspect
import operator
import re

import click
from prometheus_client.parser import text_string_to_metric_families

import grader
from grader.cli import main

_LOWER_LIMITS = ("minimum", "exclusiveMinimum", "minLength", "minItems")
_UPPER_LIMITS = ("maximum", "exclusiveMaximum", "maxLength", "maxItems")
_LIMIT_HOLDS = dict.fromkeys(_LOWER_LIMITS, operator.le) | dict.fromkeys(_UPPER_LIMITS, operator.ge)


def lost(recorded, current):
    """A line for each recorded name or trait that is gone or has become stricter. Additions give none."""
    faults = [f"{name} is gone" for name in recorded if name not in current]
    for name in recorded.keys() & current.keys():
        old, new = recorded[name], current[name]
        faults += [
            f"{name}: {trait} was {old.get(trait)!r} and is {new.get(trait)!r}"
            for trait in old.keys() | new.keys()
            if not _holds(trait, old, new)
        ]
    return sorted(faults)


def _holds(trait, old, new):
    if trait == "requires":
        return set(new.get(trait, ())) <= set(old.get(trait, ()))
    if trait in _LIMIT_HOLDS:
        return trait not in new or (trait in old and _LIMIT_HOLDS[trait](new[trait], old[trait]))
    if trait not in old:
        return True
    if trait == "values" and new.get("any text"):
        return True
    if trait in ("types", "values", "methods", "labels"):
        return set(old[trait]) <= set(new.get(trait, ()))
    return trait in new and new[trait] == old[trait]


def commands(command=main, name="grader"):
    """Arguments go by their position, since a caller never types their names."""
    context = click.Context(command)
    found, position = {name: {"requires": []}}, 0
    for parameter in command.params:
        traits = {"count": parameter.nargs}
        if isinstance(parameter, click.Argument):
            position += 1
            spellings = [f"argument {position}"]
        else:
            spellings = parameter.opts + parameter.secondary_opts
            traits["flag"] = parameter.is_flag
            if type(parameter.default) in (str, int):
                traits["default"] = parameter.default
        if isinstance(parameter.type, click.Choice):
            traits["values"] = list(parameter.type.choices)
        if parameter.required:
            found[name]["requires"].append(spellings[0])
        found |= {f"{name} {spelling}": traits for spelling in spellings}
    if isinstance(command, click.Group):
        for inner in command.list_commands(context):
            found |= commands(command.get_command(context, inner), f"{name} {inner}")
    return found


def routes(app):
    """Placeholders lose their names, which are no part of an address."""
    methods = {}
    for rule in app.url_map.iter_rules():
        address = re.sub(r"<[^>]*>", "*", rule.rule)
        methods.setdefault(address, set()).update(rule.methods - {"HEAD", "OPTIONS"})
    return {address: {"methods": sorted(methods[address])} for address in sorted(methods)}


def assignment_keys(sources):
    """`sources` holds an assignment file of each kind."""
    found = {}
    for source in sources:
        assignment = grader.parse_assignment(source)
        schema = type(assignment).model_json_schema()
        found |= _fields(schema, schema, assignment.kind, is_input=True)
    return found


def report_fields():
    schema = grader.Report.model_json_schema(mode="serialization")
    return _fields(schema, schema, "report", is_input=False)


def api_fields(document):
    """The parameters, bodies and successful replies of each call, and the body of an error."""
    found = {}
    for path, calls in document["paths"].items():
        for method, call in calls.items():
            name = f"{method.upper()} {re.sub(r'{[^}]*}', '*', path)}"
            parameters = [one for one in call["parameters"] if one["in"] != "path"]
            found[name] = {"requires": [one["name"] for one in parameters if one["required"]]}
            for one in parameters:
                found |= _fields(one["schema"], document, f"{name} {one['in']} {one['name']}", is_input=True)
            found |= _body(call.get("requestBody", {}), document, f"{name} body", is_input=True)
            for status, reply in call["responses"].items():
                label = f"{name} {status}" if status.startswith("2") else "error"
                found |= _body(reply, document, label, is_input=False)
    return found


def webhook_events(document):
    found = {}
    for event, call in document["webhooks"].items():
        found |= _body(call["post"]["requestBody"], document, event, is_input=False)
    return found


def _body(message, document, name, *, is_input):
    found = {}
    for content in message.get("content", {}).values():
        found |= _fields(content.get("schema", {}), document, name, is_input=is_input)
    return found


def _fields(schema, document, name, *, is_input):
    """Flatten a JSON Schema. The names of its models are left out, so they may change."""
    found = {}

    def visit(node, path, references):
        traits = found.setdefault(path, {})
        _note_traits(node, traits, is_input)
        if path.endswith(".report"):  # `report_fields` lists these once
            return
        if (reference := node.get("$ref")) and reference not in references:
            visit(_resolve(reference, document), path, {*references, reference})
        if "discriminator" in node:
            for tag, option in node["discriminator"]["mapping"].items():
                visit({"$ref": option}, f"{path}({tag})", references)
            return
        for option in node.get("anyOf", []) + node.get("oneOf", []):
            visit(option, path, references)
        for key, inner in node.get("properties", {}).items():
            visit(inner, f"{path}.{key}", references)
        if "items" in node:
            visit(node["items"], f"{path}[]", references)

    visit(schema, name, set())
    return found


def _note_traits(node, traits, is_input):
    values = [node["const"]] if "const" in node else node.get("enum", [])
    if values:
        traits["values"] = traits.get("values", []) + values
    if "type" in node:
        traits["types"] = sorted({*traits.get("types", []), node["type"]})
    if is_input:
        traits |= {trait: node[trait] for trait in ("default", *_LIMIT_HOLDS) if trait in node}
        if "required" in node:
            traits["requires"] = node["required"]
    elif node.get("type") == "string" and not values:
        traits["any text"] = True


def _resolve(reference, document):
    for step in reference.split("/")[1:]:
        document = document[step]
    return document


def metrics(text):
    return {
        family.name: {
            "type": family.type,
            "labels": sorted({f"{k}={v}" for sample in family.samples for k, v in sample.labels.items()}),
        }
        for family in text_string_to_metric_families(text)
    }


def python_api():
    """The exported names, and the public methods that grader itself gives to the classes among them."""
    found = {}
    for name in grader.__all__:
        exported = getattr(grader, name)
        if not inspect.isclass(exported):
            found |= _signature(name, exported)
            continue
        found[name] = {"types": [base.__name__ for base in exported.__mro__ if not _is_ours(base)]}
        for key in sorted({key for base in exported.__mro__ if _is_ours(base) for key in vars(base)}):
            if key.startswith(("_", "model_")):
                continue
            member = getattr(exported, key)
            if callable(member):
                found |= _signature(f"{name}.{key}", member)
            else:
                found[f"{name}.{key}"] = {}
    return found


def _is_ours(cls):
    return cls.__module__.split(".")[0] == "grader"


def _signature(name, function):
    parameters = [one for one in inspect.signature(function).parameters.values() if one.name != "self"]
    found = {f"{name}()": {"requires": [one.name for one in parameters if one.default is one.empty]}}
    for position, one in enumerate(parameters, 1):
        found[f"{name}({one.name})"] = {"position": position, "passed": one.kind.description}
    return found
