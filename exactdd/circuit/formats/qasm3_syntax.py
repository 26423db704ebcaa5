"""Parses one statement of OpenQASM 3 with the reference parser."""

import contextlib
import io
import re
from typing import Any

import openqasm3
from openqasm3.parser import QASM3ParsingError

from exactdd.circuit.formats.places import quoted
from exactdd.circuit.formats.qasm_statements import PHASE_MARK, Statement

_LOCATED = re.compile(r"(?:line |L)([0-9]+):C?[0-9]+:? (.*)")


def parse_statement(statement: Statement) -> list[Any]:
    text, place = statement
    if PHASE_MARK in text:
        raise place.refusal("an exact phase in a comment is read in OpenQASM 2 only")
    complaints = io.StringIO()
    try:
        with contextlib.redirect_stderr(complaints):  # The parser prints some of its errors there.
            nodes: list[Any] = openqasm3.parse(text).statements
    except RecursionError:
        raise place.refusal("the statement is nested past the limit of the OpenQASM 3 parser") from None
    except (QASM3ParsingError, ValueError) as error:
        located = _LOCATED.match(str(error) or complaints.getvalue())
        token = getattr(next(iter(getattr(error.__cause__, "args", ())), None), "offendingToken", None)
        line = int(located[1]) if located else token.line if token else 1
        cause = located[2][:200] if located else f"unexpected {quoted(token.text)}" if token else "bad syntax"
        source_line = text.split("\n")[min(line - 1, text.count("\n"))]
        raise place._replace(number=place.number + line - 1).refusal(
            f"invalid OpenQASM: {cause} in {quoted(source_line)}"
        ) from None
    return nodes
