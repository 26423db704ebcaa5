"""The entry points for reading: a file, a text, a folder, or another library's circuit."""

import os
import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from exactdd.circuit.circuit import Circuit
from exactdd.circuit.formats.angles import DEFAULT_ANGLE_TOLERANCE, AngleRule
from exactdd.circuit.formats.builder import Builder
from exactdd.circuit.formats.qasm_statements import split_program
from exactdd.circuit.formats.qc import read_qc
from exactdd.errors import InputError, missing_extra
from exactdd.support.layout import CERTIFICATE_FOLDER, REPORT_PAGE, STORE_FILE
from exactdd.support.textfile import STANDARD_INPUT, clean_text, display_name, read_text

EXTENSIONS = (".qasm", ".qasm2", ".qasm3", ".qc")

_QC_START = re.compile(r"(?:\s++|#[^\n]*+)*+\.[vio]\s", re.I)


def read(
    path: str | os.PathLike[str], *, angle_tolerance: float = DEFAULT_ANGLE_TOLERANCE, any_angle: bool = False
) -> Circuit:
    """Read a circuit from an OpenQASM 2, OpenQASM 3 or .qc file, or from standard input for "-".

    An angle within `angle_tolerance` of a multiple of π/4 is that multiple. Any other is refused, unless `any_angle`
    keeps it as a float. What was dropped or rounded is in the circuit's `notes`.
    """
    rule = AngleRule(angle_tolerance, any_angle)
    text = read_text(path)
    folder = None if os.fspath(path) == STANDARD_INPUT else Path(path).parent
    return _read_program(text, Builder(display_name(path), rule), folder)


def parse(
    text: str, *, name: str = "<text>", angle_tolerance: float = DEFAULT_ANGLE_TOLERANCE, any_angle: bool = False
) -> Circuit:
    """Read a circuit from text, as `read` does. It can include only the standard libraries."""
    if not isinstance(text, str):
        raise InputError(f"{name}: a circuit's text is a string, not {type(text).__name__}")
    return _read_program(clean_text(text, name), Builder(name, AngleRule(angle_tolerance, any_angle)), None)


def as_circuit(source: object, *, angle_tolerance: float = DEFAULT_ANGLE_TOLERANCE, any_angle: bool = False) -> Circuit:
    """Return a Circuit as it is, and convert a Qiskit QuantumCircuit or a Stim Circuit."""
    if isinstance(source, Circuit):
        return source
    rule = AngleRule(angle_tolerance, any_angle)
    if _is_instance(source, "qiskit", "QuantumCircuit"):
        from exactdd.circuit.formats.qiskit_calls import read_qiskit

        return read_qiskit(source, Builder("Qiskit circuit", rule))
    if _is_instance(source, "stim", "Circuit"):
        from exactdd.circuit.formats.stim_calls import read_stim

        return read_stim(source, Builder("Stim circuit", rule))
    hint = "; exactdd.read(path) reads a file" if isinstance(source, str | os.PathLike) else ""
    raise InputError(f"expected a circuit of exactdd, Qiskit or Stim, not {type(source).__name__}{hint}")


def circuit_files(paths: Iterable[str]) -> list[str]:
    """Replace each folder by the circuit files in and below it, sorted. Other paths stay as they are."""
    files = []
    for path in paths:
        is_folder = path != STANDARD_INPUT and os.path.isdir(path)  # noqa: PTH112 - Path("") would be the current folder
        files += _files_in(path) if is_folder else [path]
    return files


def program_text(path: Path) -> str:
    """Return a file's text followed by its statements, includes expanded: all that its circuit depends on."""
    parts = []
    with suppress(InputError):  # Reading the circuit reports the cause.
        parts.append(read_text(path))
        if "include" in parts[0]:
            for statement in split_program(parts[0], "", path.parent)[1]:
                parts.append(statement.text)
    return "\n".join(parts)


def _files_in(folder: str) -> list[str]:
    def refuse(error: OSError) -> None:
        raise InputError(f"{error.filename}: the folder cannot be read: {error.strerror}")

    found = []
    for parent, folders, names in os.walk(folder, onerror=refuse):
        # Hidden entries are tools' own, such as .venv and the "._" twins that macOS leaves.
        folders[:] = [name for name in folders if not name.startswith(".")]
        if STORE_FILE in names or REPORT_PAGE in names:  # A run must not take its own findings for input.
            folders[:] = [name for name in folders if name != CERTIFICATE_FOLDER]
        paths = [Path(parent, name) for name in names if name.lower().endswith(EXTENSIONS) and name[0] != "."]
        found += [path for path in paths if not path.is_fifo()]  # Opening a pipe would wait for a writer.
    if not found:
        raise InputError(f"{folder}: the folder has no circuit files ({', '.join(EXTENSIONS)})")
    return [str(path) for path in sorted(found)]


def _read_program(text: str, builder: Builder, folder: Path | None) -> Circuit:
    if _QC_START.match(text) or (builder.name.lower().endswith(".qc") and "qreg" not in text and "qubit" not in text):
        return read_qc(text, builder)
    version, statements = split_program(text, builder.name, folder)
    if version == 2:
        from exactdd.circuit.formats.qasm2 import read_qasm2

        return read_qasm2(statements, builder)
    try:
        from exactdd.circuit.formats.qasm3 import read_qasm3
    except ImportError:
        raise missing_extra(f"{builder.name}: OpenQASM 3", "qasm3") from None
    return read_qasm3(statements, builder)


def _is_instance(source: object, module: str, name: str) -> bool:
    # A library that made the object is imported already.
    return isinstance(source, getattr(sys.modules.get(module), name, ()))
