"""The form in which a run stores records: one finding for all that a work unit improved.

A long circuit sets a record at almost every T gate, for every claim. So its gates are stored once, and each record
names a number of them. A later finding does not replace an earlier one; on reading, the better record wins.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from exactdd.checking.tally import Extreme, shared_fraction
from exactdd.claims.prefix import Prefix


def records_to_json(records: Sequence[tuple[str, Extreme]]) -> dict[str, Any]:
    """Return records, each with its claim's id, as their `circuits` and a list for each of the `records`."""
    places: dict[tuple[int, int], int] = {}
    longest: list[Prefix] = []
    rows = []
    for claim_id, (value_text, relation, bound_text, qubits, t, value, bound, case, rounded) in records:
        place = places.setdefault((qubits, id(case.gates)), len(longest))  # Cases of one circuit share its gates.
        if place == len(longest):
            longest.append(case)
        elif case.length > longest[place].length:
            longest[place] = case
        sides = str(value), str(bound)
        rows.append((claim_id, value_text, relation, bound_text, t, *sides, rounded, place, case.length))
    return {"circuits": [each.to_json() for each in longest], "records": rows}


def records_from_json(fields: dict[str, Any]) -> Iterator[tuple[str, Extreme]]:
    """Undo `records_to_json`. The case of each record has only its own gates."""
    circuits = list(map(Prefix.from_json, fields["circuits"]))

    @cache
    def case_at(place: int, length: int) -> Prefix:
        return Prefix(circuits[place].qubits, circuits[place].gates[:length], length)

    for claim_id, value_text, relation, bound_text, t, value, bound, rounded, place, length in fields["records"]:
        case, sides = case_at(place, length), (shared_fraction(value), shared_fraction(bound))
        yield claim_id, Extreme(value_text, relation, bound_text, case.qubits, t, *sides, case, rounded)
