"""A counterexample that a reader can check: its JSON form, and its two files. docs/certificates.md has the format."""

from __future__ import annotations

import hashlib
import json
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from exactdd.algebra.number import Number
from exactdd.checker.claims.arithmetic import plainest
from exactdd.checker.claims.claim import ClaimInfo
from exactdd.checker.claims.observation import Observation
from exactdd.circuit.circuit import Circuit
from exactdd.circuit.formats.reading import parse
from exactdd.errors import InputError
from exactdd.support.display import display
from exactdd.support.textfile import display_name, read_text, write_files

FORMAT = "exactdd-certificate"
FORMAT_VERSION = 1


class AlteredCertificate(InputError):
    """The content of a certificate is not what was digested when it was written."""


@dataclass(frozen=True)
class Certificate:
    claim: ClaimInfo
    qasm: str
    observation: Observation
    """The comparison that fails, with the exact values on both sides."""
    quantities: Mapping[str, int] = field(hash=False)
    """The quantities that the claim read."""
    seed: int
    version: str
    """The release of exactdd that wrote it."""
    witnesses: tuple[str, ...]
    """What confirmed it, apart from the search."""

    @cached_property
    def circuit(self) -> Circuit:
        return parse(self.qasm, name="the certificate's circuit")

    def to_json(self) -> dict[str, Any]:
        _, value_text, value, relation, bound_text, bound, *_ = self.observation
        fields = {
            "schema": FORMAT_VERSION,
            "format": FORMAT,
            "version": self.version,
            "seed": self.seed,
            "claim": self.claim.to_json(),
            "qasm": self.qasm,
            "left": {"text": value_text, "value": (Number(1) * value).to_json()},
            "relation": relation,
            "right": {"text": bound_text, "value": (Number(1) * bound).to_json()},
            "quantities": dict(self.quantities),
            "witnesses": list(self.witnesses),
        }
        return {**fields, "sha256": digest(fields)}

    @classmethod
    def from_json(cls, fields: Any) -> Certificate:
        if not isinstance(fields, dict) or fields.get("format") != FORMAT:
            raise InputError("this is not a certificate of exactdd")
        if fields.get("schema") != FORMAT_VERSION:
            raise InputError(
                f"the certificate has format {fields.get('schema')!r:.20}, and this release reads {FORMAT_VERSION}; "
                "upgrade exactdd"
            )
        if fields.get("sha256") != digest(fields):
            raise AlteredCertificate("it was altered: its content does not match its sha256")
        try:
            left, right = (
                (_typed(fields[side]["text"], str), plainest(Number.from_json(fields[side]["value"])))
                for side in ("left", "right")
            )
            return cls(
                ClaimInfo.from_json(fields["claim"]),
                _typed(fields["qasm"], str),
                Observation(False, *left, _typed(fields["relation"], str), *right),
                {name: _typed(value, int) for name, value in fields["quantities"].items()},
                _typed(fields["seed"], int),
                _typed(fields["version"], str),
                tuple(_typed(witness, str) for witness in fields["witnesses"]),
            )
        except (KeyError, TypeError, AttributeError) as error:
            raise InputError(f"the certificate lacks a field or has one of the wrong type: {error!s:.100}") from None

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Write ID.json and ID.qasm, and return the path of the first."""
        path = Path(folder, f"{file_stem(self.claim.id)}.json")
        text = json.dumps(self.to_json(), indent=2, ensure_ascii=False) + "\n"
        write_files({path: text, path.with_suffix(".qasm"): self.qasm})
        return path

    def __repr__(self) -> str:
        return f"<Certificate for {self.claim.id}: {self.circuit!r}>"

    def _repr_html_(self) -> str:
        return display(self)


def read_certificate(path: str | os.PathLike[str]) -> Certificate:
    text = read_text(path)
    try:
        return Certificate.from_json(json.loads(text, parse_int=_bounded_integer))
    except InputError as error:
        raise type(error)(f"{display_name(path)}: {error}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{display_name(path)}: not valid JSON: {error!s:.100}") from None


def digest(fields: Mapping[str, Any]) -> str:
    """Digest all fields but the digest. Layout, the order of keys and the spelling of 1.0 do not count."""
    text = json.dumps({name: value for name, value in fields.items() if name != "sha256"})
    plain = json.loads(text, parse_float=float, parse_int=lambda digits: digits if len(digits) > 15 else float(digits))
    return hashlib.sha256(json.dumps(plain, sort_keys=True).encode()).hexdigest()


def _bounded_integer(digits: str) -> int:
    if len(digits) > 4000:  # Reading one takes quadratic time.
        raise ValueError("an integer is too long")
    return int(digits)


def _typed(value: Any, kind: type) -> Any:
    if not isinstance(value, kind):
        raise TypeError(f"{value!r:.40} is no {kind.__name__}")
    return value


def file_stem(name: str) -> str:
    """Return the name if it is safe as a file name everywhere, and else its safe part with a digest of the whole."""
    safe = re.sub(r"[^a-z0-9_-]+", "-", name.lower()).strip("-")
    return safe if safe == name else f"{safe[:40] or 'unnamed'}-{hashlib.sha256(name.encode()).hexdigest()[:8]}"
