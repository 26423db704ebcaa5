"""What a family hands to the checker: rows, cut into batches of trials."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, ClassVar, Literal, NamedTuple

from exactdd.circuit.gates import Gate

if TYPE_CHECKING:
    from exactdd.checker.families.family import Family

Symmetry = Literal["pauli", "z", "none"]
"""The operators that, applied last, change no claim of a run: any Pauli string, strings of Z only, or none."""


class Row(NamedTuple):
    """One line of a run's coverage. `qubits` is None for a file, which is read only when it is checked."""

    name: str
    qubits: int | None
    t: int | None = None
    label: str = ""


class Trial(NamedTuple):
    """A circuit whose prefixes of `first_step` or more gates are checked, each standing for `weight` states."""

    qubits: int
    gates: tuple[Gate, ...]
    first_step: int = 0
    weight: int = 1
    padding: range = range(1)
    """The numbers of further T gates to check each state with. Without 0, the state is not one of its row's."""


Source = Callable[[int, int], Iterator[Trial]]


class Batch(NamedTuple):
    """The trials numbered from `start` to before `stop` in a row. `source` yields any sub-range, and can be pickled."""

    row: Row
    start: int
    stop: int
    source: Source


class Plan:
    """How a family turns its settings into rows and batches."""

    exhaustive: ClassVar[bool] = False
    merges: ClassVar[frozenset[str]] = frozenset()
    """What may differ among the circuits that one trial stands for: their "counts", "order" or global "phase"."""
    caveat: ClassVar[str] = ""
    """The warning for a claim that reads one of those."""

    def check(self, family: Family) -> None:
        """Refuse settings that this family cannot take."""
        raise NotImplementedError

    def describe(self, family: Family) -> str:
        raise NotImplementedError

    def rows(self, family: Family) -> list[Row]:
        raise NotImplementedError

    def batches(self, family: Family, symmetry: Symmetry) -> Iterator[Batch]:
        raise NotImplementedError


def batch_size(qubits: int, prefixes_per_trial: int) -> int:
    """Return how many trials make about half a second of checking."""
    microseconds_per_prefix = 200 + 10 * qubits**3
    return max(1, 500_000 // (microseconds_per_prefix * prefixes_per_trial))


def spell(span: range, noun: str) -> str:
    """Return "1 qubit", "3 qubits" or "2 to 5 qubits"."""
    amount = str(span[0]) if len(span) == 1 else f"{span[0]} to {span[-1]}"
    return f"{amount} {noun}{'' if amount == '1' else 's'}"


def values(span: tuple[int, int] | None) -> range:
    """Return the whole numbers of a setting that includes both its ends."""
    return range(0) if span is None else range(span[0], span[1] + 1)
