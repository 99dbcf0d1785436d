"""Each test builds its own application and engine. What these compile never changes, so it is kept."""

import gc

import pytest
from sqlalchemy import Engine, event
from werkzeug.routing import Rule


class _Statements(dict):
    """A cache of compiled SQL for all engines. SQLAlchemy's key begins with one engine's dialect."""

    def get(self, key):
        return super().get((key[0].name, *key[1:]))

    def __setitem__(self, key, compiled):
        super().__setitem__((key[0].name, *key[1:]), compiled)


@pytest.fixture(scope="session", autouse=True)
def _share_compiled_statements():
    statements = _Statements()

    @event.listens_for(Engine, "engine_connect")
    def use_them(connection):
        connection.execution_options(compiled_cache=statements)


@pytest.fixture(scope="session", autouse=True)
def _share_compiled_routes():
    compile_builder, builders = Rule._compile_builder, {}

    def builder_for(rule, append_unknown=True):
        key = (rule.rule, repr(rule.defaults), append_unknown)
        if key not in builders:
            builders[key] = compile_builder(rule, append_unknown)
        return builders[key]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Rule, "_compile_builder", builder_for)
        yield


@pytest.fixture(scope="session", autouse=True)
def _collect_garbage_less():
    """The modules and the collected tests live to the end, so the collector need not walk them."""
    gc.freeze()
    gc.set_threshold(20_000)
