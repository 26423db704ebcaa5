"""The `report` command."""

from typing import Annotated

import typer

from exactdd.cli import options
from exactdd.cli.running import conclude


def report(
    directory: Annotated[str, typer.Argument(metavar="DIR", help="The directory of a run, with its run.sqlite.")],
    as_json: options.Json = False,
) -> None:
    """Write the report again from a stored run, finished or not.

    The run may still be going. The exit status is that of the run as it stands.

    Example: exactdd report exactdd-out
    """
    from exactdd.runs.directory import as_directory
    from exactdd.runs.store import stored_command

    path = as_directory(directory)
    command = stored_command(path)
    if command and command.kind == "experiment":
        from exactdd.api.experiments import rewrite_report
        from exactdd.cli.experiment import conclude_experiment

        conclude_experiment(rewrite_report(path), as_json)

    from exactdd.api.runs import load_run, publish

    conclude(publish(load_run(path), path), as_json)
