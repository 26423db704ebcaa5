"""What to distrust in work that release 0.1.0 stored. It kept no record of a claim's reach, and passed some wrongly."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from exactdd.claims.catalogue import catalogue
from exactdd.claims.claim import ClaimInfo

_AGAIN = "Run the same command to check it again."


def stored_by_first_release(payload: Mapping[str, Any]) -> bool:
    return "reach" not in payload


def doubts(info: ClaimInfo, family: Mapping[str, Any]) -> Iterator[str]:
    """Yield each reason why that release's pass on a family, given by its settings, may have been empty."""
    if info.origin == "expression" and re.search(r"\bor\b|\bnot\b.*\band\b", info.statement):
        yield f"Release 0.1.0 stored this run, and also counted the cases where a premise failed. {_AGAIN}"
    texts = [*info.assumptions, *([info.statement] if info.origin == "expression" else [])]
    may_need_more_t = info.origin == "function" or any(re.search(r"\bt\b", text) for text in texts)
    if family["name"] == "states" and (may_need_more_t or family["t"][0]):
        yield f"Release 0.1.0 stored this run, and checked each state at its least T-count only. {_AGAIN}"


def unrecorded(info: ClaimInfo) -> Iterator[str]:
    """Yield a warning where today's would depend on what that release did not note. The work itself stands."""
    if info.origin == "function" or info.gate_set in ("toffoli", "rotation") or re.search("rotation", info.statement):
        yield (
            "Release 0.1.0 stored some of this run, and did not note which cases it left out or what the claim read. "
            "For those warnings, run it anew in another directory."
        )


def with_expected_growth(info: ClaimInfo) -> ClaimInfo:
    """Give a stored catalogue claim today's expectation of its trend. Releases before 0.3.0 had no trends."""
    today = catalogue().get(info.id) if info.origin == "catalogue" else None
    return replace(info, expects_growth=True) if today and today.info.expects_growth and not info.assumptions else info


def refuted_since(info: ClaimInfo) -> Iterator[str]:
    today = catalogue().get(info.id) if info.origin == "catalogue" else None
    if today and today.info.expected == "refuted" != info.expected:
        yield f"This claim is false, though it was expected to hold when this run was stored. {today.info.remark}"
