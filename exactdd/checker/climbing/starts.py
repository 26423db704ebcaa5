"""Where a climb begins when it has no record to go on from."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

from exactdd.checker.climbing.moves import Palette
from exactdd.checker.climbing.point import Point, Step
from exactdd.circuit.gates import Gate

_Graph = Callable[[Sequence[int]], Iterable[tuple[int, int]]]

_GRAPHS: dict[str, _Graph] = {
    "star": lambda line: ((line[0], other) for other in line[1:]),
    "inward star": lambda line: ((other, line[0]) for other in line[1:]),
    "path": pairwise,
    "distant pairs": lambda line: zip(line[: len(line) // 2], line[len(line) // 2 :], strict=False),
    "nested pairs": lambda line: zip(line[: len(line) // 2], reversed(line), strict=False),
    "neighbours": lambda line: zip(line[::2], line[1::2], strict=False),
}


def scrambled(palette: Palette, qubits: int, non_cliffords: int) -> Point:
    """Return random non-Clifford steps on a stabilizer state; if they are gates, with random Cliffords between."""
    rng = palette.rng
    opened = rng.sample(range(qubits), rng.choice((qubits, rng.randint(0, qubits))))
    steps: list[Step] = [Gate("h", (qubit,)) for qubit in opened]
    between = rng.randint(0, 1 + 4 * qubits // (non_cliffords + 1))
    for _ in range(non_cliffords):
        step = palette.non_clifford(qubits)
        if isinstance(step, Gate):
            steps += [palette.clifford(qubits) for _ in range(between + 1)]
        steps.append(step)
    steps += [palette.clifford(qubits) for _ in range(rng.choice((0, between, qubits)))]
    if palette.turns:
        steps += [palette.turn(qubits, 2) for _ in range(rng.choice((0, 0, 1, 2)))]
    return Point(qubits, tuple(steps))


def regular(palette: Palette, qubits: int, non_cliffords: int | None) -> Point:
    """Return a product state under layers of CX or CZ on a regular graph, as in GHZ and graph states.

    With a number of non-Clifford steps, they go to random places. With None, the layers have T gates of their own.
    """
    rng = palette.rng
    line = rng.choice((range(qubits), range(qubits)[::-1]))
    alphabet = ("s", "t", "t") if non_cliffords is None else ("s",)

    def layer(where: Sequence[int], word: list[str]) -> list[Step]:
        return [Gate(name, (qubit,)) for qubit in where for name in word]

    def word(opening: bool) -> list[str]:
        """Phase gates and H take turns, since two of a sort would merge."""
        first = 0 if opening else palette.below(2)
        return [rng.choice(alphabet) if place % 2 else "h" for place in range(first, first + rng.randint(1, 3))]

    parts = line, line[:1], line[1:], line[: (qubits + 1) // 2], line[::2]
    steps = layer(rng.choices(parts, (6, 1, 1, 1, 1))[0], word(opening=True))
    for _ in range(rng.choice((1, 1, 1, 2, 3))):
        name, graph = rng.choice(("cx", "cz")), rng.choice(list(_GRAPHS.values()))
        steps += [Gate(name, edge) for edge in graph(line)]
        for _ in range(palette.below(3)):
            steps += layer(rng.choices(parts, (2, 4, 1, 1, 1))[0], word(opening=False))
    for _ in range(non_cliffords or 0):
        steps.insert(rng.randint(len(steps) // 3, len(steps)), palette.non_clifford(qubits))
    return Point(qubits, tuple(steps))
