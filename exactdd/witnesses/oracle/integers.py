"""Running a Clifford+T circuit on an array of integers, which is far quicker than on exact numbers.

After some gates, each amplitude is (a + bω + cω² + dω³)/√2^k, with integers a to d and one k for the whole vector. Two
devices keep Python from touching each of those integers at each gate.

- An amplitude is one long integer, a + b·X + c·X² + d·X³ for a large power of two X, taken modulo X⁴ + 1. As ω⁴ = −1,
  a product with ω is then a shift.
- Most gates only move amplitudes and turn them by powers of ω. Such moves are composed as tables of bytes, and carried
  out only when a gate like H has to add amplitudes.

The moves are read off the same textbook matrices that the rest of the oracle uses.
"""

from collections.abc import Sequence
from functools import lru_cache
from operator import add
from typing import NamedTuple

from exactdd.algebra.field import reduced
from exactdd.algebra.number import OMEGA_POWERS, SQRT_HALF, Number, from_element
from exactdd.circuit.gates import PROJECTIONS, Gate
from exactdd.witnesses.oracle.arithmetic import NUMBERS
from exactdd.witnesses.oracle.gates import matrix_of, places_of

MOST_QUBITS = 8
"""An amplitude's index must fit in a byte."""

_SIZE = 2**MOST_QUBITS
_IN_PLACE = bytes(range(_SIZE))
_NO_TURNS = bytes(_SIZE)
_MODULO_8 = int.from_bytes(bytes([7] * _SIZE))


class _Move(NamedTuple):
    """New amplitude i is ω^powers[i] times old amplitude sources[i]. Both tables have 256 entries."""

    sources: bytes
    powers: bytes


def takes(gate: Gate) -> bool:
    """Tell whether a gate keeps the amplitudes of that form."""
    return gate.name not in PROJECTIONS and (gate.phase is None or gate.phase in OMEGA_POWERS)


def amplitudes_after(qubits: int, gates: Sequence[Gate]) -> list[Number]:
    """Return the state that the gates make from |0…0⟩. `takes` must be true of each of them."""
    actions = [_moves(qubits, gate) for gate in gates]
    halvings = sum(map(len, actions)) - len(actions)
    # The vector and its image under √2 ↦ −√2 both have norm 1, so no integer is above √2^k.
    digit = halvings // 2 + 3
    whole, mask = 4 * digit, (1 << 4 * digit) - 1
    size = 2**qubits
    amplitudes = [1] + [0] * (size - 1)
    waiting: list[_Move] = []
    for moves in actions:
        if len(moves) == 1:
            waiting += moves
        else:
            before = _composed(waiting, size)
            terms = [_moved(amplitudes, _composed([before, move], size), digit) for move in moves]
            amplitudes = list(map(add, *terms))
            for _ in range(2):  # X⁴ is −1, and a shift by up to X⁷ needs that twice.
                amplitudes = [(each & mask) - (each >> whole) for each in amplitudes]
            waiting = []
    amplitudes = [each % (mask + 2) for each in _moved(amplitudes, _composed(waiting, size), digit)]
    numbers = {each: _number(each, digit, halvings) for each in set(amplitudes)}
    return list(map(numbers.__getitem__, amplitudes))


def _composed(moves: Sequence[_Move], size: int) -> _Move:
    """Return the one move that does what these do in turn, by tracing each of `size` new amplitudes back."""
    sources, powers = _IN_PLACE[:size], 0
    for back, turns in reversed(moves):
        if turns != _NO_TURNS:  # The powers are the bytes of one integer, so that all are added at once.
            powers = powers + int.from_bytes(sources.translate(turns)) & _MODULO_8
        sources = sources.translate(back)
    return _Move(sources.ljust(_SIZE, b"\0"), powers.to_bytes(size).ljust(_SIZE, b"\0"))


def _moved(amplitudes: Sequence[int], move: _Move, digit: int) -> list[int]:
    """Carry out a move. `digit` is the number of bits in X."""
    pairs = zip(move.sources[: len(amplitudes)], move.powers, strict=False)
    return [amplitudes[source] << digit * power for source, power in pairs]


def _number(amplitude: int, digit: int, halvings: int) -> Number:
    """Read a, b, c and d off an amplitude. Half of X is added to each first, so that none is negative."""
    half, mask = 1 << digit - 1, (1 << digit) - 1
    shifted = (amplitude + sum(half << digit * place for place in range(4))) % ((1 << 4 * digit) + 1)
    a, b, c, d = ((shifted >> digit * place & mask) - half for place in range(4))
    number = from_element(reduced(a, b, c, d, 1 << halvings // 2))
    return number * SQRT_HALF if halvings % 2 else number


@lru_cache(maxsize=1 << 12)
def _moves(qubits: int, gate: Gate) -> list[_Move]:
    """Return a gate as one move, or as two whose sum is divided by √2."""
    matrix = matrix_of(NUMBERS, gate)
    mixes = all(matrix[0])
    scale = 1 / SQRT_HALF if mixes else 1
    rows = [[(at, OMEGA_POWERS.index(scale * entry)) for at, entry in enumerate(row) if entry] for row in matrix]
    # Where a control is 0, a gate that mixes must multiply by √2, which is ω + ω⁷.
    moves = [(bytearray(_IN_PLACE), bytearray([power] * _SIZE)) for power in ((1, 7) if mixes else (0,))]
    for indices in places_of(gate, 2**qubits, len(matrix)):
        for index, row in zip(indices, rows, strict=True):
            for (sources, powers), (column, power) in zip(moves, row, strict=True):
                sources[index], powers[index] = indices[column], power
    return [_Move(bytes(sources), bytes(powers)) for sources, powers in moves]
