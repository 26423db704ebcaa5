"""The trend of a big-O claim X ≤ O(Y): whether the greatest ratio X/Y keeps rising as the cases get larger.

The problem. No finite search can refute such a claim or prove it, and the ratio of a true claim often rises for a
while, as it creeps up to its limit. To call a true claim growing is the worst mistake, so any doubt ends in "unclear".

The idea. A case's size is taken to be X itself, because X must grow if the ratio does, whether n, t or the circuit's
length drives it. The ratio *grows* if it has become large, has doubled more than once on the way, and was still
doubling at the end. It is *bounded* if a search went on to far larger cases, and they did little better than the small
ones. docs/explanation/growth.md gives the rule in full, and what can fool it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple

from exactdd.checking.tally import Extreme, plain
from exactdd.claims.claim import ClaimInfo
from exactdd.claims.constants import assumed_ceiling, assumed_limit, constant_factor, degree
from exactdd.claims.observation import BIG_O

Trend = Literal["grows", "bounded", "unclear"]

LARGE_RATIO = 32
"""A true claim could reach 20 with no number written in them: a label has eight integers, of 2.54 bits for each T."""
_DOUBLINGS = 2
_LAST_STRETCH = 8
"""The last doubling must fit in this growth of X, so the ratio rises at least like the cube root of X."""
_LARGE_CIRCUIT = 32
"""In qubits and gates together. On fewer, a polynomial can still be ahead of an exponential."""
_AS_GOOD = Fraction(15, 16)
_NEARLY_AS_GOOD = Fraction(3, 4)
_FAR_LARGER = 4
_LEAST_REACH = 16
"""The n + t that a search must have reached before a flat ratio counts."""
_RECORD_STEP = Fraction(9, 8)

_quotient = lru_cache(maxsize=1 << 13)(Fraction)


class Growth(NamedTuple):
    """The trend of one comparison of a claim, with the records that show it."""

    trend: Trend
    records: tuple[Extreme, ...]
    """The cases whose ratio beat that of all smaller ones, in rising order. Small gains are left out."""


def ratio(extreme: Extreme) -> Fraction:
    """Return X/Y for a case on which Y is positive."""
    return _quotient(plain(extreme.value), plain(extreme.bound))


def growths(info: ClaimInfo, extremes: Iterable[Extreme], *, searched: bool) -> tuple[Growth, ...]:
    """Return the growth of each comparison that has a ratio. The first is the worst, and so gives the claim's trend.

    `searched` says that a search attacked the claim to its end. Without one, a flat ratio shows nothing.
    """
    by_comparison: defaultdict[str, list[Extreme]] = defaultdict(list)
    for extreme in extremes:
        if extreme.relation == BIG_O:
            by_comparison[extreme.comparison].append(extreme)
    found = [_growth(info, cases, searched) for cases in by_comparison.values()]
    worst_first = ("grows", "unclear", "bounded")
    return tuple(sorted(found, key=lambda each: (worst_first.index(each.trend), -_best(each.records))))


def trend_warnings(info: ClaimInfo, extremes: Sequence[Extreme], trend: Trend) -> Iterator[str]:
    """Yield a warning for each bound that was not positive, and one for a trend that is unclear."""
    without_ratio = sorted((each for each in extremes if each.bound <= 0), key=_circuit_size, reverse=True)
    for text, case in sorted({each.bound_text: each for each in without_ratio}.items()):
        yield (
            f"The bound {text} is zero or negative on some cases, such as {case.bound} at n = {case.qubits} and "
            f"t = {case.t}. They have no ratio, and are left out. To include them, write O(max(1, {text}))."
        )
    if trend == "unclear":
        known = "The ratio is expected to grow, but this run did not show it. " * info.expects_growth
        yield (
            f"{known}The trend is unclear: the ratio was seen neither to keep growing nor to level off. "
            "`fuzz` with more --seconds may tell."
        )


def _growth(info: ClaimInfo, extremes: Sequence[Extreme], searched: bool) -> Growth:
    cases = sorted((each for each in extremes if each.bound > 0), key=lambda each: (_size(each), -ratio(each)))
    if not cases:
        return Growth("unclear", ())
    sides = cases[0].value_text, cases[0].bound_text
    factor, power = (constant_factor(*sides), degree(*sides)) if info.origin == "expression" else (1, 1)
    large = factor * max(LARGE_RATIO, assumed_ceiling(info, power))
    records = _rising(cases, _RECORD_STEP)
    if _grows(cases, large):
        return Growth("grows", records)
    # A catalogue claim that is expected to grow is known to, so a flat ratio only shows that the search fell short.
    known_false = info.origin == "catalogue" and info.expects_growth and not info.assumptions
    hidden = any(each.bound <= 0 and each.value >= large for each in extremes)
    flat = searched and not known_false and not hidden and _has_levelled(cases, large, assumed_limit(info))
    return Growth("bounded" if flat else "unclear", records)


def _grows(cases: Sequence[Extreme], large: Fraction | int) -> bool:
    best = _best(cases)
    if best < large or len(_rising(cases, 2, to_the_best=False)) <= _DOUBLINGS:
        return False
    # If the ratio has reached a plateau, this case lies far along it.
    last = next(each for each in reversed(cases) if ratio(each) >= _AS_GOOD * best)
    earlier = [each for each in cases if _LAST_STRETCH * _size(each) <= _size(last)]
    return bool(earlier) and 2 * _best(earlier) <= best and _circuit_size(last) >= _LARGE_CIRCUIT


def _has_levelled(cases: Sequence[Extreme], large: Fraction | int, limit: int) -> bool:
    """Tell whether the cases with half the qubits, those with half the T gates, and those of small X do nearly as well.

    Sizes within the assumptions' `limit` count as small, and so does an X that never became `large`.
    """
    if max(each.qubits + each.t for each in cases) < _LEAST_REACH:
        return False

    def smaller(size: Callable[[Extreme], Fraction | int], share: int, small: Fraction | int) -> list[Extreme]:
        most = max(Fraction(max(map(size, cases))) / share, min(map(size, cases)), small)
        return [each for each in cases if size(each) <= most]

    small_value = smaller(_size, _FAR_LARGER, large if limit else Fraction(large) / _LAST_STRETCH)
    groups = smaller(lambda each: each.qubits, 2, limit), smaller(lambda each: each.t, 2, limit), small_value
    if any(_best(group) < _NEARLY_AS_GOOD * _best(cases) for group in groups):
        return False
    # The ratio may fall first and rise later, as that of 2^t to t^3 does.
    middle = [each for each in small_value if _FAR_LARGER**3 * _size(each) > _size(cases[-1])]
    return not middle or _NEARLY_AS_GOOD * _best(cases[len(small_value) :]) <= _best(middle)


def _rising(cases: Sequence[Extreme], step: Fraction | int, *, to_the_best: bool = True) -> tuple[Extreme, ...]:
    """Return the cases whose ratio is `step` times that of the one kept before; and by default the best as the last."""
    kept: list[Extreme] = []
    needed = Fraction(0)
    for case in cases:
        if ratio(case) >= needed and ratio(case) > 0:
            kept.append(case)
            needed = step * ratio(case)
    best = max(cases, key=ratio)
    return (*kept, best) if to_the_best and (not kept or ratio(best) > ratio(kept[-1])) else tuple(kept)


def _best(cases: Iterable[Extreme]) -> Fraction:
    return max(map(ratio, cases), default=Fraction(0))


def _size(case: Extreme) -> Fraction | int:
    """Return X; or 1/Y in the rare claim whose ratio grows because Y tends to zero."""
    return plain(case.value) if plain(case.bound) >= 1 else max(case.value, Fraction(1, case.bound))


def _circuit_size(case: Extreme) -> int:
    return case.qubits + case.witness.length
