"""The view that claims have of a case: its circuit, its counts, and a witness of its state."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from exactdd.circuit.counts import Counts, add_gate, count_gate, count_gates, without_toffolis
from exactdd.circuit.gates import Gate
from exactdd.claims.prefix import Prefix
from exactdd.claims.quantities import DETAILS, QUANTITIES, NoValue
from exactdd.errors import unknown_name
from exactdd.witnesses.facts import StateFacts
from exactdd.witnesses.witness import Witness

_IDLE_T = Gate("t", (0,))


class View:
    """A case as the claims read it. Each quantity is an attribute, computed once and only when it is read.

    A view is valid until its witness moves on to another circuit.
    """

    def __init__(self, witness: Witness, prefix: Prefix, counts: Counts, step: int | None = None) -> None:
        self.witness: Witness = witness
        self.prefix: Prefix = prefix
        self.counts: Counts = counts
        self.step: int = prefix.length if step is None else step
        """Where the witness has the state: the prefix's length, less any padding."""

    def __getattr__(self, name: str) -> Any:
        compute = QUANTITIES[name].compute if name in QUANTITIES else DETAILS.get(name)
        if compute is None:
            raise AttributeError(str(unknown_name("quantity", name, QUANTITIES)))
        value = self.__dict__[name] = compute(self)
        return value

    @property
    def state(self) -> StateFacts:
        return self.witness.at(self.step)

    @property
    def operator(self) -> View:
        """The case whose state is this circuit's matrix. It follows the prefix, since padding changes an operator."""
        if self.counts.measured:
            raise NoValue("after a measurement, where the circuit has no matrix")
        qubits, gates, length = self.prefix
        twin = self.witness.of_operator(gates)
        return View(twin, Prefix(twin.qubits, twin.gates, 2 * qubits + length), self.counts)

    @property
    def last_gate(self) -> Gate | None:
        return self.prefix.gates[self.prefix.length - 1] if self.prefix.length else None

    @cached_property
    def before(self) -> View | None:
        """The case before the last gate, with its gates counted in the same way."""
        if not self.prefix.length:
            return None
        qubits, gates, length = self.prefix
        last = count_gate(gates[length - 1])
        counts = Counts._make(map(int.__sub__, self.counts, last if self.counts.toffoli else without_toffolis(last)))
        return self._earlier(Prefix(qubits, gates, length - 1), counts)

    @property
    def without_toffolis(self) -> View:
        """The same case, with each Toffoli counted as its Clifford+T gates."""
        return self._expanded if self.counts.toffoli else self

    def by_level(self, name: str) -> Sequence[int]:
        """Return a quantity's value on each level, from the top."""
        known = self.__dict__.setdefault("_by_level", {})
        if name not in known:
            compute = QUANTITIES[name].by_level
            assert compute is not None
            known[name] = compute(self)
        values: Sequence[int] = known[name]
        return values

    def padded(self, extra_t: int) -> View:
        """Return the same state as made by more T gates. They come first, where they act on |0⟩ and do nothing."""
        if not extra_t:
            return self
        qubits, gates, length = self.prefix
        counts = self.counts._replace(gates=self.counts.gates + extra_t, t=self.counts.t + extra_t)
        return View(self.witness, Prefix(qubits, (_IDLE_T,) * extra_t + gates, length + extra_t), counts, self.step)

    def quantities_read(self) -> dict[str, int]:
        """Return those of the quantities read so far that are whole numbers."""
        return {name: value for name in QUANTITIES if isinstance(value := self.__dict__.get(name), int)}

    def _earlier(self, prefix: Prefix, counts: Counts) -> View:
        return View(self.witness, prefix, counts, max(0, self.step - 1))

    @cached_property
    def _expanded(self) -> View:
        return View(self.witness, self.prefix, without_toffolis(self.counts), self.step)


def cases_of(witness: Witness, gates: tuple[Gate, ...], first_step: int) -> Iterator[View]:
    """Yield the case after `first_step` gates, and after each later gate."""
    witness.follow(gates)
    counts = count_gates(gates[:first_step])
    for step in range(first_step, len(gates) + 1):
        if step > first_step:
            counts = add_gate(counts, gates[step - 1])
        yield View(witness, Prefix(witness.qubits, gates, step), counts)


def final_case(witness: Witness, gates: tuple[Gate, ...]) -> View:
    """Return the case after all of these gates."""
    return next(cases_of(witness, gates, len(gates)))
