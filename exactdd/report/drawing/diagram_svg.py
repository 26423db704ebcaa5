"""A diagram as SVG, in the paper's look.

Under each row of nodes lies a band in which edges run straight down, the low label to their left and the high label
to their right. Edges move sideways only below that band, so no label meets an edge or another label.
"""

import math
import re
import textwrap
from itertools import accumulate, pairwise
from statistics import fmean

from exactdd.algebra.number import Number
from exactdd.dd.diagram import Diagram
from exactdd.report.drawing.profile_svg import profile_svg
from exactdd.report.drawing.sketch import Mark, Sketch, sketch, title
from exactdd.report.drawing.svg import INK, LINE_HEIGHT, PALE_RED, RED, Canvas, subscripted, text_width

MAX_LEVELS = 24
MAX_WIDTH = 16
MAX_LABEL_BITS = 1000

_RADIUS = 17
_LANE = 21
"""From a node's centre line to the straight part of its edges."""
_LABEL_GAP = 8
_NODE_GAP = 18
_LABEL_COLUMNS = 21


def fits(diagram: Diagram) -> bool:
    """Tell whether the diagram is small enough to read."""
    if diagram.qubits > MAX_LEVELS or diagram.width > MAX_WIDTH:
        return False
    labels = (*diagram.labels, diagram.root_label[0])
    return all(label.bits <= MAX_LABEL_BITS for label in labels if isinstance(label, Number))


def diagram_svg(diagram: Diagram, mark: Mark) -> str:
    if not fits(diagram):
        return profile_svg(diagram, mark.level)
    canvas = Canvas()
    _Layout(sketch(diagram)).paint(canvas, mark)
    return canvas.to_svg(title(diagram))


class _Layout:
    def __init__(self, drawn: Sketch) -> None:
        self.sketch = drawn
        self.labels = {edge: _wrap(arrow.label) for edge, arrow in drawn.arrows.items()}
        self.leaves = {node: _wrap(text) for node, text in drawn.leaves.items()}
        self.x = {0: 0.0}
        self.y = [0.0]
        self.band_ends: list[float] = []
        for above, row in pairwise(drawn.rows):
            self._place(above, row)

    def paint(self, canvas: Canvas, mark: Mark) -> None:
        root = _wrap(self.sketch.root_label)
        colour = RED if mark.root else INK
        length = 22 + LINE_HEIGHT * max(len(root), 1)
        canvas.line((0, -_RADIUS - length), (0, -_RADIUS - 2), colour=colour)
        canvas.arrowhead((0, -_RADIUS - 1), (0, 1), colour)
        _label(canvas, 0, -_RADIUS - length + 4, root, 1, mark.root)
        for level, row in enumerate(self.sketch.rows[:-1]):
            for node in row:
                for branch in (0, 1):
                    if (node, branch) in self.labels:
                        self._edge(canvas, level, node, branch, mark.edge == (node, branch))
                marked = node == mark.node or mark == Mark(level)
                fill, colour = (PALE_RED, RED) if marked else ("#fff", INK)
                canvas.circle(self.x[node], self.y[level], _RADIUS, fill=fill, colour=colour)
                canvas.text(self.x[node], self.y[level] - 1, subscripted("q", level), colour=colour)
        for node, lines in self.leaves.items():
            top, height = self.y[-1] - _RADIUS, LINE_HEIGHT * len(lines) + 8
            canvas.box(self.x[node], top + height / 2, 2 * self._reach(node, 0), height)
            for number, line in enumerate(lines):
                canvas.text(self.x[node], top + 4 + LINE_HEIGHT * (number + 0.5), line)

    def _place(self, above: list[int], row: list[int]) -> None:
        """Put each node of a row as near as its neighbours allow to the middle of the edges that reach it."""
        edges = [(node, branch) for node in above for branch in (0, 1) if (node, branch) in self.labels]
        starts: dict[int, list[float]] = {node: [] for node in row}
        for edge in edges:
            starts[self.sketch.arrows[edge].target].append(self._lane(*edge))
        order = sorted(row, key=lambda node: fmean(starts[node]))
        gaps = [self._reach(left, 1) + _NODE_GAP + self._reach(right, 0) for left, right in pairwise(order)]
        self.x.update(zip(order, _spread([fmean(starts[node]) for node in order], gaps), strict=True))
        sideways = max(abs(start - self.x[node]) for node in row for start in starts[node])
        lines = max(len(self.labels[edge]) for edge in edges)
        self.band_ends.append(self.y[-1] + _RADIUS + 8 + LINE_HEIGHT * lines)
        self.y.append(self.band_ends[-1] + _RADIUS + min(14 + 0.4 * sideways, 170))

    def _lane(self, node: int, branch: int) -> float:
        return self.x[node] + (_LANE * (2 * branch - 1) if (node, 1 - branch) in self.labels else 0)

    def _reach(self, node: int, branch: int) -> float:
        """Return how far a node and its label extend to one side."""
        if node in self.leaves:
            return max(_width(self.leaves[node]) / 2 + 5, 14)
        lines = self.labels.get((node, branch))
        return _LANE + (_LABEL_GAP + _width(lines) if lines else 0)

    def _edge(self, canvas: Canvas, level: int, node: int, branch: int, marked: bool) -> None:
        x, y, lane = self.x[node], self.y[level], self._lane(node, branch)
        target = self.sketch.arrows[node, branch].target
        top, bottom = y + _RADIUS + 8, self.band_ends[level]
        out = 0.7 * (lane - x) / _LANE
        start = (x + _RADIUS * math.sin(out), y + _RADIUS * math.cos(out))
        # The further an edge comes from the side, the flatter it arrives: arrowheads then keep apart.
        offset = self.x[target] - lane
        angle = 0.85 * math.atan2(offset, 0.8 * (self.y[level + 1] - bottom))
        dx, dy = math.sin(angle), math.cos(angle)
        if target in self.leaves:
            tip = (self.x[target] - 13 * dx, self.y[level + 1] - _RADIUS - 1)
        else:
            tip = (self.x[target] - (_RADIUS + 1) * dx, self.y[level + 1] - (_RADIUS + 1) * dy)
        end = (tip[0] - 6 * dx, tip[1] - 6 * dy)
        bend = 0.45 * (end[1] - bottom)
        curve = [(lane, bottom + bend), (end[0] - bend * dx, end[1] - bend * dy), end]
        colour = RED if marked else INK
        points = [start, (lane, (start[1] + top) / 2), (lane, top), (lane, bottom), *curve]
        canvas.path("MQ LC  ", points, colour=colour, dotted=not branch)
        canvas.arrowhead(tip, (dx, dy), colour)
        _label(canvas, lane, top, self.labels[node, branch], 2 * branch - 1, marked)


def _label(canvas: Canvas, x: float, top: float, lines: list[str], side: int, marked: bool) -> None:
    for number, line in enumerate(lines):
        y = top + LINE_HEIGHT * (number + 0.5)
        canvas.text(x + side * _LABEL_GAP, y, line, "start" if side > 0 else "end", colour=RED if marked else INK)


def _spread(wanted: list[float], gaps: list[float]) -> list[float]:
    """Return the places nearest to `wanted`, in least squares, that keep the gaps: pool adjacent violators."""
    offsets = [0.0, *accumulate(gaps)]
    pools: list[list[float]] = []
    for place, offset in zip(wanted, offsets, strict=True):
        pools.append([place - offset])
        while len(pools) > 1 and fmean(pools[-2]) > fmean(pools[-1]):
            pools[-2:] = [pools[-2] + pools[-1]]
    return [base + offset for base, offset in zip((fmean(p) for p in pools for _ in p), offsets, strict=True)]


def _wrap(label: str) -> list[str]:
    """Break a label before a sign where that is enough, and inside a term where it is not."""
    terms = re.sub("(?<=[+−]) ", "\0", label)
    return [line.replace("\0", " ") for line in textwrap.wrap(terms, _LABEL_COLUMNS)]


def _width(lines: list[str]) -> float:
    return max(map(text_width, lines))
