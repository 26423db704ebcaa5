"""The `simulate` command."""

import time
from typing import Annotated, Any

import typer

from exactdd.circuit.formats.angles import DEFAULT_ANGLE_TOLERANCE
from exactdd.cli import options, output
from exactdd.cli.each_file import for_each, read_with_notes
from exactdd.cli.progress import progress
from exactdd.errors import require_integer
from exactdd.support.textfile import display_name


def simulate(
    files: options.Files,
    dd: options.Diagrams = None,
    amplitude: Annotated[
        list[str] | None, typer.Option("--amplitude", metavar="BITS", help="Give this amplitude; may be repeated.")
    ] = None,
    probability: Annotated[
        list[int] | None,
        typer.Option("--probability", metavar="QUBIT", help="Give this qubit's probability of 0; may be repeated."),
    ] = None,
    shots: Annotated[int | None, typer.Option("--shots", metavar="N", help="Sample all qubits N times.")] = None,
    seed: options.Seed = 0,
    weights: options.Weights = "exact",
    norm: options.Norm = "low",
    tolerance: options.Tolerance = None,
    angle_tolerance: options.AngleTolerance = DEFAULT_ANGLE_TOLERANCE,
    timeout: options.Timeout = None,
    max_nodes: options.MaxNodes = None,
    as_json: options.Json = False,
) -> None:
    """Give the final state of each circuit, by the fastest path: sizes, probabilities, amplitudes and samples.

    The diagram is a LIMDD unless --dd says otherwise.

    Example: exactdd simulate examples/paper.qasm --amplitude 01 --shots 100
    """
    from exactdd.circuit.formats.reading import circuit_files
    from exactdd.cli.states import print_state
    from exactdd.dd import simulation
    from exactdd.dd.kinds import new_engine
    from exactdd.dd.summary import diagram_json, number_json
    from exactdd.support.budget import Budget

    kinds = list(dict.fromkeys(dd or ["limdd"]))
    for kind in kinds:  # Refuse a bad setting once, not for each file.
        new_engine(kind, weights, norm, tolerance, Budget(timeout, max_nodes))
    if shots is not None:
        require_integer("--shots", shots, 1)

    def simulate_file(path: str) -> int:
        circuit = read_with_notes(path, angle_tolerance, weights)
        fields: dict[str, Any] = {"file": path, "qubits": circuit.qubits, "counts": circuit.counts.to_json()}
        diagrams = {}
        for kind in kinds:
            with progress(f"{display_name(path)}: {kind.upper()}"):
                began = time.perf_counter()
                diagrams[kind] = simulation.simulate(
                    circuit, kind, weights=weights, norm=norm, tolerance=tolerance, timeout=timeout, max_nodes=max_nodes
                )
                fields[kind] = diagram_json(diagrams[kind], time.perf_counter() - began)
        if "limdd" in diagrams and weights == "exact":
            fields |= {"nullity": diagrams["limdd"].nullity, "local_nullity": diagrams["limdd"].local_nullity}
        state = min(diagrams.values(), key=lambda diagram: diagram.nodes)
        fields |= {"p0": number_json(state.probability()), "approximate": not state.exact}
        if probability:
            fields["probabilities"] = {str(qubit): number_json(state.probability(qubit)) for qubit in probability}
        if amplitude:
            fields["amplitudes"] = {bits: number_json(state.amplitude(bits)) for bits in amplitude}
        if shots:
            fields["samples"] = state.sample(shots, seed=seed)
        if as_json:
            output.print_json(fields)
        else:
            print_state(display_name(path), circuit, fields)
        return 0

    raise typer.Exit(for_each(files, simulate_file, as_json=as_json, expand=circuit_files))
