"""The ways to spend a round's work: anneal a point at its size, grow a record, or try new starts."""

from __future__ import annotations

import math
import time
from random import Random

from exactdd.checker.climbing import starts
from exactdd.checker.climbing.goal import Goal
from exactdd.checker.climbing.growth import resized
from exactdd.checker.climbing.moves import Palette, neighbour
from exactdd.checker.climbing.point import Point
from exactdd.checker.climbing.pool import Pool, Record, size_class
from exactdd.checker.climbing.scoring import Score, Scorer
from exactdd.checker.families.family import Span

_TEMPERATURES = (0.03, 0.1, 0.1, 0.2)
"""As shares of the mean loss in a step down, so that they suit any claim's scale."""
_APPETITES = (0.02, 0.02, 0.3, 1)
"""What a greater value counts beside the margin. Small cases meet most bounds, and would otherwise hold a climb."""
_MOST_EXPANDED_QUBITS = 10
_SPARE_STEPS = 6


class Failure(Exception):
    """The scores say that the claim fails at this point."""

    def __init__(self, point: Point, score: Score) -> None:
        self.point, self.score = point, score


class Climber:
    """Scores points for one aim, and offers each to a pool."""

    def __init__(
        self,
        goal: Goal,
        aim: int,
        scorer: Scorer,
        pool: Pool,
        rng: Random,
        qubits: Span,
        allowance: float,
        deadline: float,
    ) -> None:
        self._goal, self._aim, self._scorer, self._pool, self._rng = goal, aim, scorer, pool, rng
        self._qubits, self._allowance, self._deadline = qubits, allowance, deadline
        self._stop = 0.0
        self._palette = self._new_palette()
        self.found: dict[tuple[int, ...], tuple[Record, Score]] = {}
        """The best point of this round in each cell."""
        self.scored = 0

    def ascend(self, work: float, newest_size: int) -> None:
        """Spend about this much work on one ascent. New starts have up to `newest_size` qubits, but for cheap ones."""
        rng, self._palette = self._rng, self._new_palette()
        self._stop = self._scorer.work + work
        records = self._pool.draw(rng, self._aim, 2, evenly=bool(self._goal.by))
        way = rng.choice(("anneal", "anneal", "grow", "grow", "grow", "restart", "regular", "regular", "new", "cheap"))
        if records and way == "anneal":
            self._anneal(records[0].point)
        elif records and way == "grow":
            self._grow(records[0].point, records[1].point)
        elif records and way == "restart":
            self._anneal(starts.scrambled(self._palette, records[0].point.qubits, records[0].point.magic))
        else:
            self._sample(way, newest_size)

    def visit(self, point: Point) -> Score | None:
        """Score a point and offer it to the pool. Raises Failure if the claim seems to fail there."""
        low, high = self._qubits
        if self._scorer.expands_states:
            high = min(high, max(low, _MOST_EXPANDED_QUBITS))
        self._scorer.work += 1  # So that points out of range cannot hold a round for ever.
        score = self._scorer.score(point, self._allowance) if low <= point.qubits <= high else None
        if score is None:
            return None
        self.scored += 1
        reading = score.reading
        if reading.fails:
            raise Failure(point, score)
        if self._goal.by and reading.in_sight:
            cell = self._aim, *score.at
        else:
            cell = (
                self._aim,
                size_class(point.qubits),
                size_class(point.magic),
                round(4 * reading.bound),
                reading.in_sight,
            )
        held = self.found.get(cell)
        if score.work <= self._allowance and (held is None or reading.margin >= held[0].margin):
            record = Record(cell, reading.margin, reading.value, score.work, point)
            if held is None or record.rank > held[0].rank:
                self.found[cell] = record, score
                self._pool.offer(record)
        return score

    def _goes_on(self, share_left: float = 0, work: float = 0) -> bool:
        return self._scorer.work < self._stop - share_left * work and time.monotonic() < self._deadline

    def _sample(self, way: str, newest_size: int) -> None:
        """Try starts of one size for half the work, and anneal the best."""
        rng, (low, high) = self._rng, self._qubits
        most = newest_size**2 if way == "cheap" else newest_size
        qubits = round(low * (max(low, min(high, most)) / low) ** math.sqrt(rng.random()))
        magic = rng.randint(0, 4) if way == "cheap" else rng.randint(0, min(2 * qubits + 2, 2 * newest_size))
        best, work = None, self._stop - self._scorer.work
        while best is None or self._goes_on(0.5, work):
            if way == "regular" or (way == "cheap" and rng.random() < 0.5):
                point = starts.regular(
                    self._palette, qubits, None if way == "regular" and rng.random() < 0.8 else magic
                )
            else:
                point = starts.scrambled(self._palette, qubits, magic)
            score = self.visit(point)
            merit = score.reading.margin + _APPETITES[-2] * score.reading.value if score else -math.inf
            if best is None or merit > best[0]:
                best = merit, point
        self._anneal(best[1])

    def _grow(self, point: Point, other: Point) -> None:
        """Resize for half the work, going on from each point that is no farther from the bound. Then anneal."""
        here, work = self.visit(point), self._stop - self._scorer.work
        best = None
        while here and self._goes_on(0.5, work):
            candidate = resized(self._palette, point, other)
            if (score := self.visit(candidate)) is None:
                continue
            merit = score.reading.margin + _APPETITES[0] * score.reading.value
            if merit >= here.reading.margin + _APPETITES[0] * here.reading.value:
                point, here, best = candidate, score, (merit, candidate)
            elif best is None or merit > best[0]:
                best = merit, candidate
        if best:
            self._anneal(best[1])

    def _anneal(self, point: Point) -> None:
        rng, palette = self._rng, self._palette
        if (start := self.visit(point)) is None:
            return
        appetite, heat = rng.choice(_APPETITES), rng.choice(_TEMPERATURES)
        most_steps = len(point.steps) + _SPARE_STEPS
        merit = start.reading.margin + appetite * start.reading.value
        mean_loss, losses, work = 0.0, 0, max(1, self._stop - self._scorer.work)
        while self._goes_on():
            candidate = neighbour(palette, point, most_steps)
            score = self.visit(candidate)
            if score is None or (start.reading.in_sight and score.at != start.at):
                continue
            loss = merit - score.reading.margin - appetite * score.reading.value
            if loss > 0:
                losses += 1
                mean_loss += (min(loss, 4) - mean_loss) / min(losses, 50)
                cooling = (self._stop - self._scorer.work) / work
                if loss > -math.log(1 - rng.random()) * heat * mean_loss * (0.3 + cooling):
                    continue
            point, merit = candidate, merit - loss

    def _new_palette(self) -> Palette:
        rng, claim = self._rng, self._goal.claim
        named = claim.counts_named.union(self._goal.by, *(each.names for each in claim.assumptions))

        def share(name: str) -> float:
            return rng.choice((0, 0.3, 1)) if name in named else 0.3 * (rng.random() < 0.05)

        counts_gates = claim.info.reads_circuit and claim.info.origin != "function"
        turns = rng.random() < (0.1 if counts_gates else 0.7)
        return Palette(rng, turns, share("toffoli"), share("rotation") if claim.info.takes_rotations else 0)
