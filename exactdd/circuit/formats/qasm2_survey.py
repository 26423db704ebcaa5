"""A first pass over OpenQASM 2, which refuses whatever would make Qiskit's parser hang, panic or fill the memory."""

import re
from collections.abc import Iterable

from exactdd.circuit.formats.extent import check_declarations, check_qubits, check_size
from exactdd.circuit.formats.operations import CLASSICAL_CONTROL
from exactdd.circuit.formats.places import Place, quoted
from exactdd.circuit.formats.qasm_library import LIBRARY
from exactdd.circuit.formats.qasm_statements import PHASE_MARK, Statement
from exactdd.errors import InputError

_KEYWORD = re.compile(r"(qreg|creg|gate|opaque|if)\b\s*+(\w*+)", re.A)
_BARRIER = re.compile(r"barrier\b")
_REGISTER = re.compile(r"[qc]reg\s+\w+\s*\[\s*([0-9]+)\s*\]\s*;")
_CALL_WITHOUT_ANGLES = re.compile(r"(?:^|[{;])\s*+(\w++)\s++[^(]")
_HAS_PARAMETERS = re.compile(r"\s*+\(\s*+\w")
_LONG_INDEX = re.compile(r"\[\s*+[0-9]{19}")
_WHOLE_REGISTER = re.compile(r"(?<!\w)(\w++)\s*+[,;-]")


class Survey:
    """The statements of a program. Qiskit sees each text once, since a repeated one can only mean the same again."""

    def __init__(self, statements: Iterable[Statement]) -> None:
        self.distinct: list[Statement] = []
        self.order: list[int] = []
        """For each statement in turn, its index in `distinct`."""
        self.places: list[Place] = []
        self.definitions: dict[str, str] = {}
        self.registers: dict[str, int] = {}
        self._bits = {"qreg": 0, "creg": 0}
        self._parsed_operations = 0
        self._needs_angles = {"U", *(name for name, gate in LIBRARY.items() if gate.num_params)}
        self._sizes: dict[str, int] = {}
        """The operations of each text that broadcasts."""
        operations = 0
        known: dict[str, int] = {}
        for statement in statements:
            try:
                index = known.get(statement.text)
                if index is None:
                    index = len(self.distinct)
                    self.distinct.append(statement)
                    if not self._check(statement.text):
                        known[statement.text] = index
                operations += self._sizes.get(statement.text, 1)
                check_size(operations - len(self.definitions) - len(self.registers))
            except InputError as error:
                raise statement.place.refusal(error) from None
            self.order.append(index)
            self.places.append(statement.place)

    def _check(self, text: str) -> bool:
        """Check a new statement, and tell whether it is a declaration."""
        if _LONG_INDEX.search(text):
            raise InputError(f"the size or index in {quoted(text)} is past every limit on qubits and bits")
        for name in _CALL_WITHOUT_ANGLES.findall(text):  # Qiskit counts angles only where there are parentheses.
            if name in self._needs_angles:
                raise InputError(f"{quoted(name)} needs its angle(s) in parentheses")
        declaration = _KEYWORD.match(text)
        if declaration is None:
            operands = text.partition(PHASE_MARK)[0].rpartition(")")[2] + ";"
            sizes = [self.registers.get(name, 0) for name in _WHOLE_REGISTER.findall(operands)]
            if _BARRIER.match(text):
                self._parsed_operations += sum(sizes)
            else:
                self._parsed_operations += max(sizes, default=1)
                if sizes:
                    self._sizes[text] = max(sizes)
            check_size(self._parsed_operations)
            return False
        keyword, name = declaration.groups()
        if keyword == "if":
            raise InputError(CLASSICAL_CONTROL)
        if name in self.definitions or name in self.registers:
            raise InputError(f"{quoted(name)} is already defined")
        if keyword in self._bits:
            register = _REGISTER.fullmatch(text)
            if not register:
                raise InputError(f"bad syntax: expected '{keyword} name[size];' but found {quoted(text)}")
            self.registers[name] = int(register[1])
            self._bits[keyword] += int(register[1])
            check_qubits(self._bits["qreg"])
        else:
            self.definitions[name] = text
            self._needs_angles.discard(name)
            if _HAS_PARAMETERS.match(text, declaration.end()):
                self._needs_angles.add(name)
            self._parsed_operations += text.count(";") if keyword == "gate" and len(text) > 10_000 else 0
            check_size(self._parsed_operations)
        check_declarations(len(self.definitions) + len(self.registers), self._bits["creg"])
        return True
