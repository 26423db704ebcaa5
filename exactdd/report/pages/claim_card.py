"""One claim in full: what it says, what was covered, how near the search came, and any counterexample."""

import re
from collections.abc import Sequence

from exactdd.checking.results import ClaimResult
from exactdd.checking.tally import Extreme
from exactdd.checking.trend import ratio
from exactdd.circuit.gates import gate_text
from exactdd.claims.standing import standing_text
from exactdd.report.document.blocks import Block, Facts, Figures, Fold, Paragraph, Section, Span, Table, Text
from exactdd.report.document.numbers import counted, rounded
from exactdd.report.drawing.bound_plot import bound_figure
from exactdd.report.drawing.growth_plot import growth_figure
from exactdd.report.pages.counterexample import counterexample_blocks
from exactdd.report.summaries.verdicts import (
    badge,
    fails,
    settled,
    sides,
    sizes,
    telling_extremes,
    trend_sentence,
)

_TIGHTNESS_ROWS = 150
_SHOWN_GATES = 16
_PLOTS = 6


def anchors_of(claims: Sequence[ClaimResult]) -> dict[str, str]:
    """Return for each id a name that is safe in a link and as a file name, and that no other claim has."""
    return {
        claim.id: "-".join([f"claim-{number}", *re.findall("[a-z0-9]+", claim.id.lower()[:40])])
        for number, claim in enumerate(claims, 1)
    }


def claim_card(claim: ClaimResult, anchor: str, *, with_counterexample: bool = True) -> Section:
    """Return a claim's own section of the report."""
    info = claim.info
    comparisons: dict[str, list[Extreme]] = {}
    for extreme in claim.extremes:
        comparisons.setdefault(extreme.comparison, []).append(extreme)
    facts: list[tuple[str, Text]] = [
        ("What holds" if info.group == "literal" else "Remark", info.remark),
        ("Standing", standing_text(info)),
        ("Source", info.source),
        ("Applies to", info.hypothesis),
        ("Covered", _covered(claim)),
        *(("Warning", warning) for warning in claim.warnings),
        *([("Trend", trend_sentence(claim))] if claim.trend else map(_nearest, telling_extremes(claim))),
    ]
    blocks: list[Block] = [Paragraph(Span(info.statement, "strong")), Facts(facts)]
    if claim.counterexample:
        if with_counterexample:
            shown = counterexample_blocks(claim.counterexample, claim.certificate_path, anchor)
            blocks.append(Section("Counterexample", shown))
        else:
            blocks.append(Paragraph("The counterexample is at the top of this report."))
        if comparisons:
            seen = any(map(fails, claim.extremes))
            caveat = [] if seen else [Paragraph("The cases that fail have no value to plot; these are the others.")]
            blocks.append(Section("All cases", [*caveat, *_measurements(claim, list(comparisons.values()), anchor)]))
    elif claim.trend:
        blocks += _growth(claim, anchor)
    elif comparisons:
        blocks += _measurements(claim, list(comparisons.values()), anchor)
    elif claim.cases:
        blocks.append(Paragraph("Each case is a yes or a no, so there is no distance to a bound to plot."))
    return Section([Span(claim.id, "code"), " ", badge(claim)], blocks, anchor, card=True)


def _measurements(claim: ClaimResult, comparisons: Sequence[Sequence[Extreme]], anchor: str) -> list[Block]:
    figures = [bound_figure(f"{anchor}-{number}", each) for number, each in enumerate(comparisons[:_PLOTS], 1)]
    blocks: list[Block] = [Figures(figures)]
    if len(comparisons) > _PLOTS:
        blocks.append(Paragraph(f"The first {_PLOTS} of {len(comparisons):,} comparisons are plotted."))
    return [*blocks, _tightness(claim.tightness, len(comparisons) > 1)]


def _growth(claim: ClaimResult, anchor: str) -> list[Block]:
    """Return the plots of a big-O claim's ratios, and the table of their records."""
    growths = [each for each in claim.growths if each.records][:_PLOTS]
    figures = [growth_figure(f"{anchor}-{number}", each, claim.extremes) for number, each in enumerate(growths, 1)]
    header = ["X", "n", "t", "Value of X", "Value of Y", "Ratio", "Circuit"]
    rows = [
        [each.value_text, str(each.qubits), str(each.t), *sides(each), rounded(ratio(each)), _circuit_text(each)]
        for growth in growths
        for each in growth.records[-_TIGHTNESS_ROWS:]
    ]
    blocks: list[Block] = [
        Paragraph("growth.csv has each circuit in full as OpenQASM."),
        Table(header, rows, numeric=header[1:6], wide_only=header[6:]),
    ]
    return [Figures(figures), Fold("Records: each beats the ratio of all smaller cases", blocks)] if growths else []


def _covered(claim: ClaimResult) -> str:
    if not claim.cases:
        return "No case tested it."
    families = ", ".join(f"{name} {count:,}" for name, count in claim.cases_by_family.items() if count)
    text = f"{counted(claim.cases, 'case')} tested it" + (f": {families}." if families else ".")
    if claim.scope.qubits:
        text += " They have n = {} and t = {}.".format(*sizes(claim))
    if settled(claim):
        text += f" It is {settled(claim)}."
    if claim.verdict == "inconclusive":
        text += " Part of the check was not done, so these cases do not make a pass."
    return text


def _nearest(nearest: Extreme) -> tuple[str, Text]:
    comparison = Span(nearest.comparison, "code")
    return "Worst case" if fails(nearest) else "Nearest case", [f"{_standing(nearest)}, for ", comparison]


def _standing(extreme: Extreme) -> str:
    return f"{' against '.join(sides(extreme))} at n={extreme.qubits}, t={extreme.t}"


def _tightness(extremes: Sequence[Extreme], several: bool) -> Fold:
    header = ["Measured", "n", "t", "Value", "Bound", "Circuit"]
    rows = [
        [each.value_text, str(each.qubits), str(each.t), *sides(each), _circuit_text(each)]
        for each in extremes[:_TIGHTNESS_ROWS]
    ]
    first = 0 if several else 1
    shown = f"The first {len(rows)} of {len(extremes):,} rows. " if len(rows) < len(extremes) else ""
    blocks: list[Block] = [
        Paragraph(f"{shown}tightness.csv has every row, with each circuit in full as OpenQASM."),
        Table(header[first:], [row[first:] for row in rows], numeric=header[1:5], wide_only=header[5:]),
    ]
    return Fold("Records: the most extreme value for each n and t", blocks, in_markdown=False)


def _circuit_text(extreme: Extreme) -> str:
    _, gates, length = extreme.witness
    text = "; ".join(map(gate_text, gates[: min(length, _SHOWN_GATES)])) or "no gates"
    return text + (f"; … ({length:,} gates)" if length > _SHOWN_GATES else "")
