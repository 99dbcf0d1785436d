"""The `grader` command."""

import gc
from importlib import import_module

import click

# Each command is the function of its own name in the module given. Modules are imported on
# demand, so that `grader check` loads nothing of the service.
_MODULES = {
    "check": "check",
    "validate": "validate",
    "solve": "solve",
    "serve": "service",
    "web": "service",
    "worker": "service",
    "sweeper": "service",
    "migrate": "service",
    "status": "status",
    "course": "course",
    "token": "token",
    "webhook": "webhook",
    "admin": "admin",
    "backup": "backup",
    "restore": "backup",
}


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        gc.disable()  # importing makes many objects and no garbage
        command: click.Command = getattr(import_module(f"grader.cli.{_MODULES[cmd_name]}"), cmd_name)
        gc.freeze()
        gc.enable()
        return command


@click.group(cls=_LazyGroup)
@click.version_option(package_name="grader")
def main() -> None:
    """Grade formal-language coursework."""
