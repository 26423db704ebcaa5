"""Expands a reader's calls into a circuit, and decides what may be dropped."""

import math
from collections import Counter
from collections.abc import Iterable

from exactdd.circuit.circuit import Circuit
from exactdd.circuit.formats.angles import AngleRule
from exactdd.circuit.formats.decomposition import Decomposition, Qubits, decompose, phase_gates
from exactdd.circuit.formats.extent import Extents, check_qubits, check_size
from exactdd.circuit.formats.operations import IDENTITY, MEASUREMENT, RESET, Basic, Call, Definition, NonGate
from exactdd.circuit.formats.places import Place
from exactdd.circuit.gates import Gate, inverse
from exactdd.errors import InputError

_CACHED_DECOMPOSITIONS = 100_000


class Builder:
    """Collects the gates of the source called `name`."""

    def __init__(self, name: str, rule: AngleRule) -> None:
        self.name = name
        self.notes: list[str] = []
        self._rule = rule
        self._gates: list[Gate] = []
        self._touched: set[int] = set()
        self._measured: dict[int, Place] = {}
        self._dropped: Counter[str] = Counter()
        self._dropped_total = 0
        self._definition_calls = 0
        self._extents = Extents()
        self._decompositions: dict[tuple[Basic, Qubits, Qubits], Decomposition] = {}
        self._place = Place(name, 0)
        self._innermost = ""

    def add(self, calls: Iterable[Call], place: Place) -> None:
        """Append the calls of one statement. A refusal gets `place`, also one that `calls` raises as it runs."""
        self._place = place
        try:
            for call in calls:
                self._add(call)
        except InputError as error:
            raise place.refusal(error) from None

    def build(self, qubits: int, instructions: Iterable[Iterable[Call]]) -> Circuit:
        """Return the circuit of an object that has numbered instructions in place of lines."""
        try:
            check_qubits(qubits)
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None
        for number, calls in enumerate(instructions):
            self.add(calls, Place(self.name, number, "instruction"))
        return self.finish(qubits)

    def finish(self, qubits: int) -> Circuit:
        if not qubits:
            raise InputError(f"{self.name}: the circuit declares no qubits")
        circuit = Circuit(qubits, self._gates)
        dropped = [f"{count:,} {noun}{'s' if count > 1 else ''}" for noun, count in self._dropped.items()]
        circuit.notes = ([f"dropped {', '.join(dropped)}"] if dropped else []) + self._rule.notes() + self.notes
        return circuit

    def _add(self, call: Call) -> None:
        self._innermost = call.label
        try:
            if call.power != 1 or isinstance(call.operation, Definition):
                extent = self._extents.of(call)
                self._check_size(extent.operations, extent.definition_calls)
            self._expand(call, call.qubits, (), False)
        except InputError as error:
            inside = "" if self._innermost == call.label else f"{self._innermost} in "
            raise InputError(f"{inside}{call.label}: {error}") from None

    def _expand(self, call: Call, qubits: Qubits, controls: Qubits, inverted: bool) -> float:
        """Append `call` on `qubits` under `controls`, and return the angle still owed where those are all 1.

        Owed angles are added up before they are paid, since their sum can be exact where the terms are not.
        """
        if len(qubits) > 1 and len(set(qubits)) < len(qubits):
            raise InputError("the same qubit is given twice")
        if not call.controls:
            return self._repeat(call, qubits, controls, inverted)
        own, targets = qubits[: len(call.controls)], qubits[len(call.controls) :]
        flips = [Gate("x", (qubit,)) for qubit, value in zip(own, call.controls, strict=True) if not value]
        self._append(flips)
        owed_angle = self._repeat(call, targets, controls + own, inverted)
        if owed_angle:
            self._innermost = call.label
            self._append(phase_gates(owed_angle, controls + own, self._rule))
        self._append(flips)
        return 0.0

    def _repeat(self, call: Call, targets: Qubits, controls: Qubits, inverted: bool) -> float:
        operation = call.operation
        inverted ^= call.power < 0
        owed_angle = 0.0
        for _ in range(abs(call.power)):
            self._innermost = call.label
            if isinstance(operation, Basic):
                owed_angle += self._basic(operation, targets, controls, inverted)
            elif isinstance(operation, NonGate):
                self._drop(operation, targets, bool(controls) or inverted)
            else:
                self._definition_calls += 1
                self._check_size()
                body = operation.body()
                for part in reversed(body) if inverted else body:
                    owed_angle += self._expand(part, tuple([targets[q] for q in part.qubits]), controls, inverted)
                    owed_angle = math.remainder(owed_angle, math.tau)
            owed_angle = math.remainder(owed_angle, math.tau)
        return owed_angle

    def _basic(self, basic: Basic, targets: Qubits, controls: Qubits, inverted: bool) -> float:
        key = basic, controls, targets
        found = self._decompositions.get(key)
        if found is None:
            if len(self._decompositions) >= _CACHED_DECOMPOSITIONS:
                self._decompositions.clear()
            found = self._decompositions[key] = decompose(basic, controls, targets, self._rule)
        gates, owed_angle = found
        if targets and not gates and not (controls and owed_angle):
            self._drop(IDENTITY, targets, False)
        self._append([inverse(gate) for gate in reversed(gates)] if inverted else gates)
        return -owed_angle if inverted else owed_angle

    def _append(self, gates: list[Gate]) -> None:
        for gate in gates:
            if self._measured:
                self._require_unmeasured(gate.qubits)
            self._touched.update(gate.qubits)
        self._gates += gates
        self._check_size()

    def _drop(self, operation: NonGate, qubits: Qubits, modified: bool) -> None:
        if modified and operation in (MEASUREMENT, RESET):
            raise InputError("only gates can be controlled or inverted")
        if operation == MEASUREMENT:
            self._measured.setdefault(qubits[0], self._place)
        elif operation == RESET:
            if qubits[0] in self._touched:
                raise InputError(f"a mid-circuit reset is not supported, and qubit {qubits[0]} is already in use")
            self._require_unmeasured(qubits)
        self._dropped[operation.noun] += 1
        self._dropped_total += 1
        self._check_size()

    def _require_unmeasured(self, qubits: Qubits) -> None:
        for qubit in qubits:
            if earlier := self._measured.get(qubit):
                where = f"{earlier.unit} {earlier.number}" if earlier.source == self._place.source else earlier
                raise InputError(f"a mid-circuit measurement is not supported, and {where} measures qubit {qubit}")

    def _check_size(self, more_operations: int = 0, more_calls: int = 0) -> None:
        check_size(len(self._gates) + self._dropped_total + more_operations, self._definition_calls + more_calls)
