"""The columns of a table of cases that the kernel fills, for a whole stretch of gates in a few calls.

Each column has a *source*: a kind of diagram or the stabilizer core, of the state or of the circuit's operator. The
kernel runs the gates once for each source, and takes all the *measures* that are wanted of it after every gate.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

from exactdd.circuit.choi import choi_qubits
from exactdd.circuit.circuit import Circuit
from exactdd.circuit.gates import Gate
from exactdd.claims.quantities import BEFORE, QUANTITIES, last_step
from exactdd.errors import BudgetExceeded, WitnessDisagreement
from exactdd.stabilizer.cores import Nullities
from exactdd.witnesses.engines import CORE, EngineWitness
from exactdd.witnesses.facts import CLAIMED_DIAGRAMS


class Source(NamedTuple):
    """One run of the kernel along the gates."""

    kind: str
    of_operator: bool = False
    recording: bool = False
    """Whether it is an engine of its own, which notes how numbers grow."""


class Column(NamedTuple):
    """Where the kernel gets a quantity or a detail from. Its stub lists the measures."""

    source: Source
    measure: str


_SIZES = ("width", "nodes", "label_level", "label_bits")
_OF_ONE_STATE = {
    **{name: Column(Source(CORE), name) for name in Nullities._fields},
    "unitary_nullity": Column(Source(CORE, of_operator=True), "nullity"),
    "top_probability": Column(Source("limdd"), "top_probability"),
    **{name: Column(Source("limdd"), name) for name in ("generator_losses", "node_splits", "nullity_after_measuring")},
    **{
        f"{kind}_{measure}": Column(Source(kind), measure)
        for kind in CLAIMED_DIAGRAMS
        for measure in (*_SIZES, "root_level", "root_squared")
    },
    **{
        f"operator_{kind}_{measure}": Column(Source(kind, of_operator=True), measure)
        for kind in CLAIMED_DIAGRAMS
        for measure in _SIZES
    },
}
_OF_THE_LAST_GATE = {
    f"{kind}_{measure}": Column(Source(kind, recording=measure == "growth"), measure)
    for kind in CLAIMED_DIAGRAMS
    for measure in ("calls", "growth")
}
_OF_THE_STATE_BEFORE = {
    "last_step": _OF_ONE_STATE["nullity"],
    **{BEFORE + name: column for name, column in _OF_ONE_STATE.items() if name in QUANTITIES},
}
KERNEL_COLUMNS = _OF_ONE_STATE | _OF_THE_LAST_GATE | _OF_THE_STATE_BEFORE


def kernel_columns(witness: EngineWitness, steps: range, wanted: Mapping[str, int]) -> dict[str, list[Any]]:
    """Return as much of each wanted column as the kernel can fill, which may be nothing.

    `wanted` has the number of cases, from the first of `steps` on, that need each column.
    """
    columns: dict[str, list[Any]] = {}
    nullities: dict[Source, list[int]] = {}
    for source, measures in _by_source(tuple(name for name, cases in wanted.items() if cases)):
        # A column that looks back needs the state before the first case. If all do, the last case's is not built.
        lead = int(steps.start > 0 and not measures.keys() <= _OF_ONE_STATE.keys())
        start, stop = steps.start - lead, steps.start + max(map(wanted.__getitem__, measures))
        states = range(start, stop - 1 if measures.keys() <= _OF_THE_STATE_BEFORE.keys() else stop)
        found = _measured(witness, source, states, measures)
        nullities[source] = found.get("nullity", [])[lead:]
        for name, measure in measures.items():
            values = found[measure]
            if name in _OF_THE_STATE_BEFORE:
                values = _moved_on(name, values[: stop - start - 1], witness.gates[start:stop])
            columns[name] = values[lead:]
    for of_operator in (False, True):
        by_core, by_limdd = (nullities.get(Source(kind, of_operator), ()) for kind in (CORE, "limdd"))
        if any(map(int.__ne__, by_core, by_limdd)):
            circuit = Circuit(witness.qubits, witness.gates[: steps[-1]])
            raise WitnessDisagreement(f"the core and the LIMDD give different nullities along {circuit!r}")
    return columns


@lru_cache(maxsize=1 << 8)
def _by_source(names: tuple[str, ...]) -> list[tuple[Source, dict[str, str]]]:
    """Return each source, with the measure for each of its columns."""
    measures: defaultdict[Source, dict[str, str]] = defaultdict(dict)
    for name in filter(KERNEL_COLUMNS.__contains__, names):
        source, measure = KERNEL_COLUMNS[name]
        measures[source][name] = measure
    if measures.get(Source("limdd"), {}).keys() == {"top_probability"}:
        # Either diagram gives it. If none is built anyway, the witness builds one only where the probability changes.
        probability = measures.pop(Source("limdd"))
        measures.get(Source("evdd"), {}).update(probability)
    return list(measures.items())


def _measured(
    witness: EngineWitness, source: Source, steps: range, measures: Mapping[str, str]
) -> dict[str, list[Any]]:
    """Return the values of each measure. A LIMDD always gives its nullity too, to be compared with the core's."""
    found: dict[str, list[Any]] = {measure: [] for measure in measures.values()}
    if source.kind != "evdd" and not source.recording:
        found["nullity"] = []
    start = steps.start
    if source.of_operator:
        witness, start = witness.of_operator(witness.gates), start + choi_qubits(witness.qubits)
    with suppress(BudgetExceeded):  # The loop over cases meets the same limit, after the cases before it.
        if steps:
            witness.tabulate(source.kind, start, len(steps), found)
    return found


def _moved_on(name: str, values: list[Any], gates: Sequence[Gate]) -> list[Any]:
    """Give each state's value to the case after it. The first state gets (), which is right if it has no gates."""
    return [(), *(map(last_step, gates, values) if name == "last_step" else values)]
