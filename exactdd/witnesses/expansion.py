"""The facts that need a state's whole vector: its Pauli coefficients, its density matrix and its quotients.

The paper's lemmas put the 4^n values of the first two in a set Q_{n,t}. That asks two things of each rational part,
and of each part with √2: that its denominator is small enough, and that its size is. So four numbers decide it for all:
for each sort of part, the largest one and the finest denominator. They are found here on plain integers, which matters
on deep circuits, where reducing one fraction costs more than a product does.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache, reduce
from operator import add, or_, sub

from exactdd.algebra import field
from exactdd.algebra.number import Number, from_element, to_element

_MOST_AMPLITUDES_TO_REMEMBER = 16
"""Most gates keep a state's set of amplitudes, and small sets come again and again."""
_Parts = tuple[int, int, int, int]
"""The integers of a + b√2 + ci + di√2."""


def spectrum_extremes(amplitudes: Sequence[Number]) -> frozenset[Number] | None:
    """Return numbers that are all in a set Q_{n,t} exactly if each ⟨P⟩ of a state of norm 1 is.

    It returns None unless the amplitudes are in Q(i,√2), over powers of two.
    """
    if (scaled := _over_one_denominator(amplitudes)) is None:
        return None
    vector, denominator = scaled
    size = len(vector)
    # For a string's X part x, the values of all its Z parts are the Walsh transform of conj(v[j ^ x])·v[j]. Each value
    # is real or imaginary, and its phase does not matter here, so one transform of the two parts' sum will do.
    rational, irrational = [0] * size**2, [0] * size**2
    for ket in range(size):
        for bra in range(ket + 1):
            a, b, c, d = _times_conjugate(vector[ket], vector[bra])
            row = (ket ^ bra) * size
            rational[row + ket], irrational[row + ket] = a + c, b + d
            rational[row + bra], irrational[row + bra] = a - c, b - d
    return _extremes(_walsh(rational, size), _walsh(irrational, size), denominator**2)


@lru_cache(maxsize=1 << 8)
def density_extremes(amplitudes: frozenset[Number]) -> frozenset[Number] | None:
    """Do the same for the entries of the density matrix, which depend only on the distinct amplitudes."""
    if (scaled := _over_one_denominator(amplitudes)) is None:
        return None
    vector, denominator = scaled
    entries = [_times_conjugate(ket, bra) for index, ket in enumerate(vector) for bra in vector[: index + 1]]
    a, b, c, d = zip(*entries, strict=True)
    return _extremes(a + c, b + d, denominator**2)


def _over_one_denominator(amplitudes: Iterable[Number]) -> tuple[list[_Parts], int] | None:
    elements = list(map(to_element, amplitudes))
    if any(len(element) != 5 or element[4].bit_count() != 1 for element in elements):
        return None
    common = max(element[4] for element in elements)
    scaled = [(common // q, a, b, c, d) for a, b, c, d, q in elements]  # (a + bω + cω² + dω³)/q
    return [(2 * a * by, (b - d) * by, 2 * c * by, (b + d) * by) for by, a, b, c, d in scaled], 2 * common


def _times_conjugate(ket: _Parts, bra: _Parts) -> _Parts:
    a, b, c, d = ket
    e, f, g, h = bra
    return (
        a * e + c * g + 2 * (b * f + d * h),
        a * f + b * e + c * h + d * g,
        c * e - a * g + 2 * (d * f - b * h),
        c * f + d * e - a * h - b * g,
    )


def _walsh(values: list[int], size: int) -> list[int]:
    """Transform each run of `size` values. The results come in another order."""
    for _ in range(size.bit_length() - 1):
        even, odd = values[::2], values[1::2]
        values = [*map(add, even, odd), *map(sub, even, odd)]
    return values


def _extremes(rational: Sequence[int], irrational: Sequence[int], denominator: int) -> frozenset[Number]:
    def largest_and_finest(parts: Sequence[int]) -> list[int]:
        bits = reduce(or_, parts)
        return [max(map(abs, parts)), bits & -bits]

    plain = [field.reduced(part, 0, 0, 0, denominator) for part in largest_and_finest(rational)]
    with_root = [field.reduced(0, part, 0, -part, denominator) for part in largest_and_finest(irrational)]
    return frozenset(map(from_element, plain + with_root))


def quotients(amplitudes: frozenset[Number]) -> frozenset[Number]:
    """Return each amplitude over each nonzero one."""
    return (_remembered_quotients if len(amplitudes) <= _MOST_AMPLITUDES_TO_REMEMBER else _quotients)(amplitudes)


def _quotients(amplitudes: frozenset[Number]) -> frozenset[Number]:
    """Many amplitudes differ only by a power of ω, so it divides once for each two such classes."""
    classes: defaultdict[field.Element, list[int]] = defaultdict(list)
    for amplitude in filter(None, amplitudes):
        representative, eighths = field.split_phase(to_element(amplitude))
        classes[representative].append(eighths)
    found = set() if all(amplitudes) else {field.ZERO}
    for divisor, below in classes.items():
        inverse = field.inverse(divisor)
        for dividend, above in classes.items():
            quotient = field.multiply(dividend, inverse)
            found.update(field.rotate(quotient, turn) for turn in {(a - b) % 8 for a in above for b in below})
    return frozenset(map(from_element, found))


_remembered_quotients = lru_cache(maxsize=1 << 10)(_quotients)
