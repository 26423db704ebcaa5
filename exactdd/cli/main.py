"""The entry point: the commands, and the exit status of whatever ends one."""

import atexit
import gc
import os
import sys
from collections.abc import Callable
from contextlib import nullcontext
from functools import wraps
from importlib import import_module
from typing import Annotated, Any

import typer

from exactdd.cli import output
from exactdd.cli.streams import guard_streams
from exactdd.errors import BudgetExceeded, ExactddError, WitnessDisagreement
from exactdd.support.engine import using_engine, version_text

COMMANDS = (
    "verify", "fuzz", "replay", "discover", "analyze", "simulate", "equiv", "experiment", "prove", "claims", "report",
    "draw",
)  # fmt: skip

app = typer.Typer(
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 120},
)


def _interruptible(command: Callable[..., None]) -> Callable[..., None]:
    @wraps(command)
    def run(**arguments: Any) -> None:
        try:
            with using_engine(arguments["engine"]) if "engine" in arguments else nullcontext():
                command(**arguments)
        except KeyboardInterrupt:
            raise BudgetExceeded("stopped by Ctrl-C") from None

    return run


for _name in COMMANDS:
    app.command(_name)(_interruptible(getattr(import_module(f"exactdd.cli.{_name}"), _name)))


def _show_version(asked: bool) -> None:
    if asked:
        print(version_text())
        raise typer.Exit


@app.callback()
def exactdd(
    version: Annotated[
        bool,
        typer.Option(
            "--version", help="Show the version, and which engine is installed.", callback=_show_version, is_eager=True
        ),
    ] = False,
) -> None:
    """Check theorems about quantum decision diagrams, exactly.

    To start, run `exactdd verify`, which checks the paper's bounds. `exactdd COMMAND --help` explains each command.

    The exit status is 0 if every verdict is as expected, 1 if one is not, 2 for bad input, 3 if the work was not
    finished or a claim was not tested, and 4 for a fault in exactdd itself.

    Example: exactdd verify --claim "limdd_width <= 2^t" --family doped
    """


def main() -> None:
    sys.set_int_max_str_digits(0)  # Exact numbers can be long; the readers bound what a file may hold.
    guard_streams()
    atexit.register(gc.freeze)  # Python would search all that a run has made for garbage, just before it exits.
    try:
        app(prog_name="exactdd")
    except ExactddError as error:
        output.print_error(error)
        sys.exit(error.exit_status)
    except MemoryError:
        output.print_error(BudgetExceeded("out of memory; --max-nodes stops a circuit before that"))
        sys.exit(BudgetExceeded.exit_status)
    except Exception as error:
        # Python's own status for a crash is 1, which here would mean that a theorem was refuted.
        if os.environ.get("EXACTDD_TRACEBACK"):
            sys.excepthook(type(error), error, error.__traceback__)
        output.print_error(error)
        sys.exit(WitnessDisagreement.exit_status)
