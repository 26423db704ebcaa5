"""The exhaustive families. The searches need NumPy, so they are imported when they run."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import TYPE_CHECKING

from exactdd.checker.families.units import Batch, Plan, Row, Symmetry, Trial, batch_size, spell, values
from exactdd.circuit.gates import KINDS, Gate
from exactdd.errors import InputError, require_integer

if TYPE_CHECKING:
    from exactdd.checker.families.family import Family

MAX_STATES = 25_000_000
MAX_CIRCUITS = 3_000_000
MAX_CIRCUIT_QUBITS = 6
MAX_CIRCUIT_LENGTH = 60

Word = tuple[bytes, int, range]
"""A circuit, each byte an index into an alphabet, with its trial's weight and padding."""


class EveryState(Plan):
    exhaustive = True
    merges = frozenset({"counts", "order", "phase"})
    caveat = "The states family cannot settle this: it has one circuit for each state, and the claim reads more."

    def check(self, family: Family) -> None:
        most_t = values(family.t)[-1]
        total = 0
        for n in values(family.qubits):
            # Eight qubits are far past the limit already, and the count for thousands has millions of digits.
            total += estimated_states(min(n, 8), most_t)
            if total > MAX_STATES:
                raise InputError(
                    f"the states with n = {n} and t ≤ {most_t} are past the limit of {MAX_STATES:,} states for an "
                    "exhaustive family; lower qubits or t, or sample with the doped family"
                )

    def describe(self, family: Family) -> str:
        return (
            f"Every state, up to global phase, on {spell(values(family.qubits), 'qubit')} that needs "
            f"{spell(values(family.t), 'T gate')} and any number of Clifford gates, each with one witness circuit."
        )

    def rows(self, family: Family) -> list[Row]:
        return [Row(family.name, n, t) for n in values(family.qubits) for t in values(family.t)]

    def batches(self, family: Family, symmetry: Symmetry) -> Iterator[Batch]:
        from exactdd.checker.families.state_search import StateSearch

        wanted = values(family.t)
        for n in values(family.qubits):
            search = StateSearch(n, wanted[-1])
            fewer: list[Iterator[Word]] = []
            for t, classes in enumerate(search.layers()):
                # A state belongs to every t from its least up. Those below the range follow its first row, uncounted.
                padding = range(max(0, wanted[0] - t), wanted[-1] - t + 1)
                words = _padded(search.witnesses(classes, symmetry), padding)
                if t in wanted:
                    yield from _listed(Row(family.name, n, t), n, search.alphabet, words, chain(*fewer))
                    fewer.clear()
                else:
                    fewer.append(words)


class EveryCircuit(Plan):
    exhaustive = True
    merges = frozenset({"order"})
    caveat = "The circuits family cannot settle this: it keeps one order of gates for each state and its counts."

    def check(self, family: Family) -> None:
        from exactdd.checker.families.circuit_search import estimated_circuits

        qubits, names = values(family.qubits), family.gate_set or ()
        require_integer("qubits of the circuits family", qubits[-1], 1, MAX_CIRCUIT_QUBITS)
        length = require_integer("gates of the circuits family", family.gates, 0, MAX_CIRCUIT_LENGTH)
        if all((KINDS[name].arity or 0) > qubits[-1] for name in names):
            raise InputError(f"no gate of gate_set fits on {spell(qubits[-1:], 'qubit')}")
        total = 0
        for n in reversed(qubits):
            total += estimated_circuits(n, names, length)
            if total > MAX_CIRCUITS:
                raise InputError(
                    f"the circuits of up to {length} gates on {spell(qubits, 'qubit')} are past the limit of "
                    f"{MAX_CIRCUITS:,} circuits for an exhaustive family; lower gates or qubits, or shorten gate_set"
                )

    def describe(self, family: Family) -> str:
        return (
            f"Every circuit of up to {family.gates} gates from {{{', '.join(family.gate_set or ())}}} on "
            f"{spell(values(family.qubits), 'qubit')}, one standing for all with the same final vector and gate counts."
        )

    def rows(self, family: Family) -> list[Row]:
        return [Row(family.name, n) for n in values(family.qubits)]

    def batches(self, family: Family, symmetry: Symmetry) -> Iterator[Batch]:
        from exactdd.checker.families.circuit_search import placements, words_by_length

        for row, n in zip(self.rows(family), values(family.qubits), strict=True):
            alphabet = placements(n, family.gate_set or ())
            words = sorted(word for layer in words_by_length(n, alphabet, family.gates or 0) for word in layer)
            yield from _listed(row, n, alphabet, _padded(((word, 1) for word in words), range(1)))


def estimated_states(n: int, most_t: int) -> int:
    """Return about how many states have a least T-count up to `most_t`: exact for t ≤ 1 or n = 1, else too many."""
    stabilizer_states: int = 2**n * math.prod(2**k + 1 for k in range(1, n + 1))
    with_one_t: int = stabilizer_states * 2 * (2**n - 1)
    growth: int = 4**n // 2
    return stabilizer_states + with_one_t * int(sum(growth**extra for extra in range(most_t)))


def _padded(words: Iterable[tuple[bytes, int]], padding: range) -> Iterator[Word]:
    return ((word, weight, padding) for word, weight in words)


def _listed(row: Row, qubits: int, alphabet: tuple[Gate, ...], *parts: Iterable[Word]) -> Iterator[Batch]:
    """Cut words into batches. Each part starts a new batch."""
    start = 0
    for remaining in map(iter, parts):
        while chunk := tuple(islice(remaining, batch_size(qubits, 1))):
            yield Batch(row, start, start + len(chunk), partial(_spelt, qubits, alphabet, chunk, start))
            start += len(chunk)


def _spelt(
    qubits: int, alphabet: tuple[Gate, ...], words: tuple[Word, ...], first: int, start: int, stop: int
) -> Iterator[Trial]:
    for word, weight, padding in words[start - first : stop - first]:
        yield Trial(qubits, tuple(alphabet[letter] for letter in word), len(word), weight, padding)
