"""How verdicts are put into words, alike in every report and in a notebook."""

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction

from exactdd.algebra.number import Number
from exactdd.checker.claims.observation import RELATIONS
from exactdd.checker.search.results import ClaimResult, RunResult
from exactdd.checker.search.tally import Extreme
from exactdd.report.document.blocks import Block, Paragraph, Section, Span, Table, Text, Tone
from exactdd.report.document.numbers import counted, rounded, short

EVIDENCE = "Greatest value seen"
GROUPS = {
    "user": ("Your claims", ""),
    "theorem": ("The paper's results", ""),
    "conjecture": ("Conjectures", "These are sharper than the paper's bounds, and are not results of the paper."),
    "asymptotic": (
        "Asymptotic statements",
        "No finite search can refute these. Each is measured against its scale, and the greatest ratio is given.",
    ),
    "literal": (
        "Sentences that fail as written",
        "These are slips of wording or of one proof step, and none touches the paper's main bounds. "
        "Each is expected to be refuted, and comes with the reading that holds.",
    ),
}


def by_group(claims: Sequence[ClaimResult]) -> dict[str, list[ClaimResult]]:
    groups = {group: [claim for claim in claims if claim.info.group == group] for group in GROUPS}
    return {group: members for group, members in groups.items() if members}


def badge(claim: ClaimResult) -> Span:
    if claim.verdict == "inconclusive":
        return Span("inconclusive", "warning")
    if claim.verdict == "refuted":
        return Span("refuted, as expected", "neutral") if claim.as_expected else Span("refuted", "bad")
    if not claim.as_expected:
        return Span("holds here; expected to fail", "warning")
    return Span(claim.verdict, "good" if claim.verdict == "holds" else "neutral")


def tally(claims: Sequence[ClaimResult]) -> str:
    counts = Counter(badge(claim).text.replace(",", "") for claim in claims)
    return ", ".join(f"{text}: {count:,}" for text, count in counts.most_common())


def run_notices(result: RunResult) -> list[Block]:
    """Return what a reader must know first: whether the run ended, and whether anything was a surprise."""
    notices: list[Block] = []
    if result.interrupted:
        text = " It stopped before its end, so this report covers only the work done until then."
        resume = " The same command resumes it." if result.directory else ""
        notices.append(Paragraph([Span("This run was interrupted.", "strong"), text + resume], "warning"))
    if result.unfinished:
        text = f" Work ended early in {counted(len(result.unfinished), 'place')}, and never counts as a pass."
        notices.append(Paragraph([Span("This run is unfinished.", "strong"), text], "warning"))
    surprises = [claim for claim in result.claims if not claim.as_expected and claim.verdict != "inconclusive"]
    undecided = sum(claim.verdict == "inconclusive" for claim in result.claims)
    tone: Tone
    if surprises:
        named = ", ".join(f"{claim.id} ({claim.verdict})" for claim in surprises)
        headline, tone = f"Not as expected: {named}.", "bad"
    elif undecided:
        headline, tone = f"No verdict on {undecided:,} of {counted(len(result.claims), 'claim')}.", "warning"
    elif notices:
        headline, tone = "The verdicts so far are as expected.", "neutral"
    else:
        headline, tone = "Every verdict is as expected.", "good"
    summary = f" {counted(len(result.claims), 'claim')} — {tally(result.claims)}."
    return [*notices, Paragraph([Span(headline, "strong"), summary], tone)]


def verdict_sections(claims: Sequence[ClaimResult], anchors: Mapping[str, str]) -> list[Block]:
    sections: list[Block] = []
    for group, members in by_group(claims).items():
        title, remark = GROUPS[group]
        sections.append(Section(title, [*([Paragraph(remark)] if remark else []), verdict_table(members, anchors)]))
    return sections


def verdict_table(claims: Sequence[ClaimResult], anchors: Mapping[str, str]) -> Table:
    literal = all(claim.info.group == "literal" for claim in claims)
    last = "What holds" if literal else EVIDENCE
    rows: list[list[Text]] = [
        [
            Span(claim.id, "code", anchors.get(claim.id, "")),
            badge(claim),
            claim.info.statement,
            f"{claim.cases:,}",
            claim.info.remark if literal else evidence(claim),
        ]
        for claim in claims
    ]
    header = ["Claim", "Verdict", "Statement", "Cases", last]
    return Table(header, rows, numeric={"Cases"}, wide_only={"Statement", last} if anchors else ())


def greatest_ratio(extremes: Sequence[Extreme]) -> Extreme | None:
    """Return the case with the greatest value/scale, of those whose scale is positive."""
    scaled = [extreme for extreme in extremes if extreme.relation == "~" and extreme.bound > 0]
    return max(scaled, key=lambda extreme: (ratio(extreme), extreme.value), default=None)


def ratio(extreme: Extreme) -> Fraction:
    return Fraction(extreme.value, extreme.bound)


def fails(extreme: Extreme) -> bool:
    return not RELATIONS[extreme.relation](extreme.value, extreme.bound)


def telling_extremes(claim: ClaimResult) -> list[Extreme]:
    """Return the cases nearest to each bound. Of a refuted claim, only those that fail: the others would mislead."""
    return [extreme for extreme in claim.nearest if not claim.counterexample or fails(extreme)]


def evidence(claim: ClaimResult) -> str:
    """Say in a few words how hard a claim was tried. Its nearest case would not: that is mostly 1 <= 1 on |0…0⟩."""
    if claim.counterexample:
        return f"fails on {counted(len(claim.counterexample.circuit), 'gate')}"
    if not claim.cases:
        return f"no case met: {claim.info.hypothesis}"
    if steepest := greatest_ratio(claim.extremes):
        return f"{rounded(ratio(steepest))} × {steepest.bound_text}"
    by_size = sorted(claim.tightness, key=lambda each: (each.sign * each.value, -each.sign * each.bound))
    greatest = [each for _, each in sorted({each.comparison: each for each in by_size}.items())]
    named = len(greatest) > 1 and all(each.value_text.isidentifier() for each in greatest)
    texts = [f"{each.value_text} " * named + comparison(each.value, each.relation, each.bound) for each in greatest]
    return ", ".join(dict.fromkeys(texts))


def comparison(value: int | Fraction | Number, relation: str, bound: int | Fraction | Number) -> str:
    left, right = (str(side) if isinstance(side, Number) else short(side) for side in (value, bound))
    return f"{left} {relation} {right}"
