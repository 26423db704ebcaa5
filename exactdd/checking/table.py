"""A table of cases, with a column for each quantity that the claims read.

A claim sees only a few columns, and in those most cases look alike: a hundred random gates on six qubits pass through
a few dozen values of (t, width). So a claim is evaluated once for each distinct row, and the result counts for all the
cases that share it. The work that is done for every case, such as finding the distinct rows, is left to built-in
functions, which loop in C.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import accumulate
from operator import add
from typing import Any

from exactdd.circuit.counts import Counts, packed_counts, packed_mask, unpacked, without_toffolis
from exactdd.circuit.gates import Gate, gate_text
from exactdd.claims.prefix import Prefix
from exactdd.claims.quantities import BEFORE, QUANTITIES, NoValue
from exactdd.claims.view import View
from exactdd.families.family import Trial

COUNTED = frozenset({"n", *Counts._fields})
"""The quantities and counts that follow from the gates alone. Every table has them."""

_QUANTITY_BEFORE = {BEFORE + name: name for name in QUANTITIES}


class NotMeasured(Exception):
    """A claim asked a row for a quantity that the row does not have."""


class Row(View):
    """A case whose quantities were measured beforehand, so it needs no witness.

    A value may be None, for one that was not measured, or the `NoValue` error that measuring it raised.
    """

    witness: Any = None
    step = 0

    def __init__(self, prefix: Prefix, counts: Counts, values: Mapping[str, Any], gaps: Mapping[str, Any]) -> None:
        self.__dict__ = {**values, **_by_name(counts), "n": prefix.qubits}
        self.prefix, self.counts, self._values, self._gaps = prefix, counts, values, gaps

    def __getattr__(self, name: str) -> Any:
        raise self._gaps.get(name) or NotMeasured(name)

    @cached_property
    def _expanded(self) -> View:
        return Row(self.prefix, without_toffolis(self.counts), self._values, self._gaps)

    def _earlier(self, prefix: Prefix, counts: Counts) -> View:
        return Row(prefix, counts, _before(self._values), _before(self._gaps))

    def padded(self, extra_t: int) -> View:
        if not extra_t:
            return self
        longer = super().padded(extra_t)
        return Row(longer.prefix, longer.counts, self._values, self._gaps)


def _before(columns: Mapping[str, Any]) -> dict[str, Any]:
    return {_QUANTITY_BEFORE[name]: columns[name] for name in columns.keys() & _QUANTITY_BEFORE.keys()}


@lru_cache(maxsize=1 << 12)
def _by_name(counts: Counts) -> dict[str, int]:
    return counts._asdict()


@lru_cache(maxsize=1 << 8)
def _telling_apart(names: tuple[Hashable, ...]) -> tuple[int, list[Hashable]]:
    """Return the mask of the counts among these names, and the other names.

    Four counts are always in the mask, since they decide whether a claim applies, and the t of its records.
    """
    counts = [name for name in Counts._fields if name in (*names, "t", "toffoli", "rotation", "measured")]
    return packed_mask(counts), [name for name in names if name not in COUNTED]


def running_counts(gates: Sequence[Gate]) -> list[int]:
    """Return the packed counts of each prefix of the gates, from the empty one on."""
    return list(accumulate(packed_counts(gates), initial=0))


class Table:
    """Cases of trials that have the same number of qubits and the same padding. Fill it first, and then read it."""

    def __init__(self) -> None:
        self.trials: list[Trial] = []
        """For each case, the trial that it is a prefix of."""
        self.steps: list[int] = []
        """For each case, the number of its gates."""
        self.columns: dict[Hashable, list[Any]] = {}
        """By the name of a quantity; or for a claim that was evaluated on each case, by its `ClaimCheck`."""
        self.has_gaps = False
        """Whether some quantity was not measured on some case, or has no value there."""
        self._weights: list[int] = []
        self._counts: list[int] = []
        self._distinct: dict[tuple[Hashable, ...], list[int]] = {}
        self._sorted_counts: dict[int, list[int]] = {}
        """For a mask, the counts under it in the order of `_largest_first`."""
        self._sorted_columns: dict[Hashable, list[Any]] = {}
        self._views: dict[int, list[View]] = {}

    def __len__(self) -> int:
        return len(self.steps)

    def extend(
        self, trial: Trial, steps: range, counts: Sequence[int], columns: Iterable[tuple[Hashable, list[Any]]]
    ) -> None:
        """Add a case for each of the steps, with its packed counts. Columns are cut to fit, or filled with None."""
        cases = len(steps)
        self.trials += [trial] * cases
        self.steps += steps
        self._weights += [trial.weight] * cases
        self._counts += counts[:cases]
        for name, values in columns:
            if len(values) != cases:
                self.has_gaps |= len(values) < cases
                values = values[:cases] + [None] * (cases - len(values))
            self.columns.setdefault(name, []).extend(values)

    @cached_property
    def weight(self) -> int:
        """The number of states that the cases stand for."""
        return sum(self._weights)

    def distinct(self, names: tuple[Hashable, ...]) -> list[int]:
        """Group the cases that agree in these columns, and return the smallest case of each group."""
        if names not in self._distinct:  # The last case of a row replaces the others.
            self._distinct[names] = list(dict(zip(self._rows(names), self._largest_first, strict=True)).values())
        return self._distinct[names]

    def weights(self, names: tuple[Hashable, ...]) -> dict[int, int]:
        """Return for each of those cases the number of states that its group stands for."""
        sizes = Counter(self._rows(names)).values()  # In the order in which the rows first come, as in `distinct`.
        return {case: size * self._weights[case] for case, size in zip(self.distinct(names), sizes, strict=True)}

    def views(self, case: int) -> list[View]:
        """Return a case as claims see it: once for each number of T gates that its trial is padded with."""
        if (views := self._views.get(case)) is None:
            trial = self.trials[case]
            values, gaps = {name: column[case] for name, column in self._quantities.items()}, {}
            if self.has_gaps:
                gaps = {name: each for name, each in values.items() if each is None or isinstance(each, NoValue)}
                values = {name: each for name, each in values.items() if name not in gaps}
            prefix = Prefix(trial.qubits, trial.gates, self.steps[case])
            row = Row(prefix, unpacked(self._counts[case]), values, gaps)
            views = self._views[case] = list(map(row.padded, trial.padding))
        return views

    def _rows(self, names: tuple[Hashable, ...]) -> Iterator[tuple[Any, ...]]:
        """Yield the values that each case has in these columns, with the largest case first."""
        mask, others = _telling_apart(names)
        if mask not in self._sorted_counts:
            self._sorted_counts[mask] = list(map(mask.__and__, self._in_order(self._counts)))
        for name in others:
            if name not in self._sorted_columns:
                self._sorted_columns[name] = list(self._in_order(self.columns[name]))
        columns = map(self._sorted_columns.__getitem__, others)
        return zip(self._sorted_counts[mask], *columns, *self._varying_weights, strict=True)

    def _in_order(self, column: list[Any]) -> Iterator[Any]:
        return map(column.__getitem__, self._largest_first)

    @cached_property
    def _quantities(self) -> dict[str, list[Any]]:
        return {name: column for name, column in self.columns.items() if isinstance(name, str)}

    @cached_property
    def _varying_weights(self) -> list[list[int]]:
        """The weights as one more column, unless they are all the same."""
        return [list(self._in_order(self._weights))] if len(set(self._weights)) > 1 else []

    @cached_property
    def _largest_first(self) -> list[int]:
        """The cases in the reverse order of `Prefix.precedes`, which is by length and then by the gates' text."""
        identities = list(map(id, self.trials))
        trials = dict(zip(identities, self.trials, strict=True))
        in_order = sorted(trials, key=lambda each: list(map(gate_text, trials[each].gates)) if len(trials) > 1 else [])
        ranks = dict(zip(in_order, range(len(trials)), strict=True))
        keys = list(map(add, map(len(trials).__mul__, self.steps), map(ranks.__getitem__, identities)))
        return sorted(range(len(keys)), key=keys.__getitem__, reverse=True)
