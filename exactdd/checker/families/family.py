"""The families by name, and the settings of one of them."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from exactdd.checker.families import folder, named, random_circuits
from exactdd.checker.families.exhaustive import EveryCircuit, EveryState
from exactdd.checker.families.fixed import Grover, OnePerSize
from exactdd.checker.families.sampled import ByLength, ByNonCliffords
from exactdd.checker.families.units import Batch, Plan, Row, Symmetry, Trial
from exactdd.circuit.formats.angles import DEFAULT_ANGLE_TOLERANCE, AngleRule
from exactdd.circuit.gates import KINDS
from exactdd.errors import InputError, require_integer, unknown_name
from exactdd.support.limits import MAX_GATES, MAX_QUBITS

__all__ = ["FAMILIES", "Batch", "Entry", "Family", "Row", "Symmetry", "Trial", "settings_of"]

MAX_T = 1000
MAX_SAMPLES = 10**12

Span = tuple[int, int]


class Entry(NamedTuple):
    summary: str
    defaults: Mapping[str, Any]
    """The settings that the family uses, each with its default."""
    plan: Plan


FAMILIES: dict[str, Entry] = {
    "states": Entry("Every state up to a least T-count, each with a witness", {"qubits": (1, 2), "t": 2}, EveryState()),
    "circuits": Entry(
        "Every circuit up to a length over a gate set",
        {"qubits": (1, 2), "gates": 6, "gate_set": "h,s,t,cz"},
        EveryCircuit(),
    ),
    "doped": Entry(
        "T gates between scrambling Cliffords",
        {"qubits": (3, 6), "t": 4, "samples": 4},
        ByNonCliffords(random_circuits.doped, "T gate", "between scrambling Cliffords"),
    ),
    "random": Entry(
        "Random Clifford+T gates, in the paper's shares",
        {"qubits": (2, 6), "gates": 40, "samples": 10},
        ByLength(random_circuits.clifford_t, "Clifford+T gates in the paper's shares"),
    ),
    "toffoli": Entry(
        "T gates and a few Toffolis between scrambling Cliffords",
        {"qubits": (3, 6), "t": 2, "samples": 4},
        ByNonCliffords(random_circuits.with_toffolis, "T gate", "and 1 to 3 Toffolis between scrambling Cliffords", 3),
    ),
    "rotation": Entry(
        "Exact Z rotations, such as by (3+4i)/5, between scrambling Cliffords",
        {"qubits": (2, 5), "t": (1, 4), "samples": 4},
        ByNonCliffords(random_circuits.with_rotations, "exact Z rotation", "between scrambling Cliffords"),
    ),
    "sparse": Entry(
        "Few H, CZ and T gates, so that the EVDD bounds are below 2^n",
        {"qubits": (2, 7), "gates": 16, "samples": 20},
        ByLength(random_circuits.sparse, "gates, of which few are H, √X, CZ or T"),
    ),
    "mixed": Entry(
        "Random gates from the whole gate set",
        {"qubits": (1, 5), "gates": 20, "samples": 20},
        ByLength(random_circuits.mixed, "gates from the whole gate set"),
    ),
    "ghz": Entry("GHZ states", {"qubits": (2, 10)}, OnePerSize(named.ghz, "the GHZ state")),
    "w": Entry(
        "W states, on a power of two qubits",
        {"qubits": (2, 8)},
        OnePerSize(named.w_state, "the W state", powers_of_two=True),
    ),
    "t-states": Entry("Products of T-states", {"qubits": (1, 8)}, OnePerSize(named.t_states, "a product of T-states")),
    "fan": Entry("Regular circuits with very long labels", {"qubits": (2, 10)}, OnePerSize(named.fan, "the fan state")),
    "grover": Entry("Grover's search in Clifford+T; qubits counts the search qubits", {"qubits": (2, 4)}, Grover()),
    "folder": Entry(
        "The circuit files in a folder", {"path": None, "angle_tolerance": DEFAULT_ANGLE_TOLERANCE}, folder.Folder()
    ),
}


def settings_of(name: str) -> frozenset[str]:
    """Return the settings that the family takes. Every family takes `seed`."""
    return frozenset({"seed", *_entry(name).defaults})


@dataclass(frozen=True, init=False)
class Family:
    """A family of circuits with its settings: `Family("doped", qubits=(4, 8), t=5, samples=100)`.

    `qubits` is N or (A, B). `t` is N, for 0 to N, or (A, B). `samples` is for each row. A setting that is left out
    takes the family's default, and stays None if the family does not use it.
    """

    name: str
    qubits: Span | None
    t: Span | None
    gates: int | None
    samples: int | None
    seed: int
    gate_set: tuple[str, ...] | None
    path: str | None
    angle_tolerance: float

    def __init__(
        self,
        name: str,
        *,
        qubits: int | Span | None = None,
        t: int | Span | None = None,
        gates: int | None = None,
        samples: int | None = None,
        seed: int = 0,
        gate_set: str | Iterable[str] | None = None,
        path: str | os.PathLike[str] | None = None,
        angle_tolerance: float = DEFAULT_ANGLE_TOLERANCE,
    ) -> None:
        entry = _entry(name)
        given = {
            "qubits": qubits, "t": t, "gates": gates, "samples": samples, "gate_set": gate_set, "path": path,
            "angle_tolerance": None if angle_tolerance == DEFAULT_ANGLE_TOLERANCE else angle_tolerance,
        }  # fmt: skip
        resolved: dict[str, Any] = {
            "name": name,
            "seed": require_integer("seed", seed, 0),
            "angle_tolerance": DEFAULT_ANGLE_TOLERANCE,
        }
        for setting, value in given.items():
            if setting in entry.defaults:
                resolved[setting] = _resolve(setting, entry.defaults[setting] if value is None else value)
            elif value is not None:
                raise InputError(f"the {name} family does not use {setting}; it takes {', '.join(entry.defaults)}")
        for setting in (*given, *resolved):
            object.__setattr__(self, setting, resolved.get(setting))
        entry.plan.check(self)

    @property
    def description(self) -> str:
        """One sentence on what the family covers."""
        return FAMILIES[self.name].plan.describe(self)

    @property
    def exhaustive(self) -> bool:
        return FAMILIES[self.name].plan.exhaustive

    def to_json(self) -> dict[str, Any]:
        """Return the settings that the family uses, and for a folder a digest of its files."""
        settings: dict[str, Any] = {"name": self.name}
        for setting in (*FAMILIES[self.name].defaults, "seed"):
            value = getattr(self, setting)
            settings[setting] = list(value) if isinstance(value, tuple) else value
        if self.path is not None:
            settings["digest"] = folder.digest(self.path)
        return settings


def _entry(name: str) -> Entry:
    if not isinstance(name, str) or name not in FAMILIES:
        raise unknown_name("family", name, FAMILIES)
    return FAMILIES[name]


def _resolve(setting: str, value: Any) -> object:
    match setting:
        case "qubits":
            return _span(setting, value if isinstance(value, tuple | list) else (value, value), 1, MAX_QUBITS)
        case "t":
            return _span(setting, value if isinstance(value, tuple | list) else (0, value), 0, MAX_T)
        case "gates":
            return require_integer(setting, value, 0, MAX_GATES)
        case "samples":
            return require_integer(setting, value, 1, MAX_SAMPLES)
        case "gate_set":
            return _gate_set(value)
        case "path":
            if not isinstance(value, str | os.PathLike):
                raise InputError(f"the folder family needs a path, not {value!r:.60}")
            return os.fsdecode(value)
        case _:
            AngleRule(value, any_angle=False)
            return float(value)


def _span(setting: str, ends: tuple[Any, ...] | list[Any], least: int, most: int) -> Span:
    if len(ends) != 2:
        raise InputError(f"{setting} is a whole number or a pair of them, not {ends!r:.60}")
    low, high = (require_integer(setting, end, least, most) for end in ends)
    if low > high:
        raise InputError(f"the range of {setting} from {low} to {high} is empty")
    return low, high


def _gate_set(value: object) -> tuple[str, ...]:
    """Return the names in one fixed order, so that one set is one run however it was spelt."""
    listed = value.replace(",", " ").split() if isinstance(value, str) else value
    names = [str(name).lower() for name in listed] if isinstance(listed, Iterable) else []
    if not names:
        raise InputError(f"gate_set names one or more gates, such as 'h,s,t,cz', not {value!r:.60}")
    allowed = [name for name, kind in KINDS.items() if kind.arity]
    for name in names:
        if name not in KINDS:
            raise unknown_name("gate", name, allowed)
        if name not in allowed:
            raise InputError(f"gate_set cannot hold {name}, which has no fixed number of qubits")
    return tuple(name for name in allowed if name in names)
