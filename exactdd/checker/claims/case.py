"""A case: the state after some gates, as a claim sees it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from exactdd.algebra.number import Number
from exactdd.checker.claims.prefix import Prefix
from exactdd.checker.claims.quantities import QUANTITIES
from exactdd.checker.witnesses.facts import StateFacts
from exactdd.checker.witnesses.witness import Witness
from exactdd.circuit.circuit import Circuit
from exactdd.circuit.counts import Counts, add_gate, count_gates, without_toffolis
from exactdd.circuit.gates import Gate
from exactdd.errors import unknown_name


class Case:
    """Each quantity is an attribute, such as `case.limdd_width`, computed once and only when it is read.

    A case is valid while its claim is being checked; do not keep it.
    """

    def __init__(self, witness: Witness, prefix: Prefix, counts: Counts) -> None:
        self._witness = witness
        self._prefix: Prefix = prefix
        self._counts: Counts = counts

    @property
    def circuit(self) -> Circuit:
        return self._prefix.circuit

    @property
    def amplitudes(self) -> list[Number]:
        return list(self._state.amplitudes)

    def __getattr__(self, name: str) -> int:
        if name not in QUANTITIES:
            raise AttributeError(str(unknown_name("quantity", name, QUANTITIES)))
        value = self.__dict__[name] = QUANTITIES[name].compute(self)
        return value

    @property
    def _state(self) -> StateFacts:
        return self._witness.at(self._prefix.length)

    @property
    def _without_toffolis(self) -> Case:
        return self._expanded if self._counts.toffoli else self

    @cached_property
    def _expanded(self) -> Case:
        return Case(self._witness, self._prefix, without_toffolis(self._counts))

    def _quantities_read(self) -> dict[str, int]:
        return {name: self.__dict__[name] for name in QUANTITIES if name in self.__dict__}


def cases_of(witness: Witness, gates: tuple[Gate, ...], first_step: int) -> Iterator[Case]:
    """Yield the case after `first_step` gates, and after each later gate."""
    witness.follow(gates)
    counts = count_gates(gates[:first_step])
    for step in range(first_step, len(gates) + 1):
        if step > first_step:
            counts = add_gate(counts, gates[step - 1])
        yield Case(witness, Prefix(witness.qubits, gates, step), counts)


def final_case(witness: Witness, gates: tuple[Gate, ...]) -> Case:
    return next(cases_of(witness, gates, len(gates)))
