"""The report of `verify` and `fuzz`: the main theorems, every verdict, what was covered, and then each claim."""

import json
from collections.abc import Mapping
from functools import cache
from typing import Any

from exactdd.checking.results import LEFT_OUT, Coverage, RunResult
from exactdd.claims.prefix import Prefix
from exactdd.report.document.blocks import Block, Document, Facts, Figures, Fold, Paragraph, Section, Span, Table, Text
from exactdd.report.document.files import to_csv
from exactdd.report.document.numbers import counted
from exactdd.report.drawing.theorem_plots import theorem_figure
from exactdd.report.pages.claim_card import anchors_of, claim_card
from exactdd.report.pages.counterexample import counterexample_section
from exactdd.report.summaries.theorems import main_theorems
from exactdd.report.summaries.verdicts import GROUPS, by_group, run_notices, verdict_sections

PAPER = (
    "Quist, Coopmans and Laarman, “Exact quantum decision diagrams with scaling guarantees for Clifford+T circuits "
    "and beyond”, arXiv:2602.17775"
)
_LISTED_ROWS = 200
_MEANINGS = {
    "holds": "No case that tested the claim is a counterexample. That is evidence on those cases, not a proof.",
    "refuted": "A counterexample exists, and an independent witness confirmed it.",
    "measured": "A claim X ≤ O(Y), which no single case can break. Its trend says whether the greatest X/Y kept "
    "growing on ever larger circuits, levelled off, or did neither clearly. That is evidence, not a proof.",
    "inconclusive": "No case tested the claim, or some part of it; or the work did not finish.",
}


def run_document(result: RunResult) -> Document:
    """Return the report of a run."""
    anchors = anchors_of(result.claims)
    surprises = {
        claim.id: counterexample_section(claim.counterexample, claim.certificate_path, anchors[claim.id])
        for claim in result.claims
        if claim.counterexample and not claim.as_expected
    }
    blocks: list[Block] = [
        *_answer(result),
        *run_notices(result),
        *surprises.values(),
        Section("Verdicts", verdict_sections(result.claims, anchors), "verdicts"),
        Section("How to read this report", _key(result), "key"),
        Section("What was covered", _coverage(result), "coverage"),
    ]
    for group, claims in by_group(result.claims).items():
        title, remark = GROUPS[group]
        cards = [
            claim_card(claim, anchors[claim.id], with_counterexample=claim.id not in surprises) for claim in claims
        ]
        blocks.append(Section(f"{title}, in detail", [*([Paragraph(remark)] if remark else []), *cards]))
    blocks.append(Section("Settings and data", _settings(result), "settings"))
    cases = counted(sum(row.cases for row in result.families), "case")
    subtitle = f"exactdd {result.command}: {counted(len(result.claims), 'claim')}" + (
        f", {cases}" if result.families else ""
    )
    return Document("Claims about quantum decision diagrams", subtitle, blocks)


def _answer(result: RunResult) -> list[Block]:
    """Return the paper's main theorems in words, and their plots, as far as the run checked them."""
    theorems = main_theorems(result.claims)
    blocks: list[Block] = [
        Paragraph(
            [Span(theorem.headline, "strong"), f" {theorem.evidence}"],
            "bad" if theorem.refuted else "warning" if not theorem.held else None,
        )
        for theorem in theorems
    ]
    figures = [theorem_figure(theorem) for theorem in theorems if theorem.records]
    return [*blocks, Figures(figures)] if figures else blocks


def run_tables(result: RunResult) -> dict[str, str]:
    """Return the text of each CSV file, by its name."""
    qasm = cache(Prefix.to_qasm)  # Claims share many of their records.
    claims = [
        (claim.id, claim.info.group, claim.info.statement, claim.info.source, claim.info.hypothesis,
         claim.info.expected, claim.verdict, claim.cases, claim.certificate_path, " ".join(claim.warnings))
        for claim in result.claims
    ]  # fmt: skip
    tightness = [
        (claim.id, each.value_text, each.relation, each.bound_text, each.qubits, each.t, each.value, each.bound,
         qasm(each.witness))
        for claim in result.claims
        for each in claim.tightness
    ]  # fmt: skip
    growth = [
        (claim.id, trend, each.value_text, each.bound_text, each.qubits, each.t, each.value, each.bound,
         qasm(each.witness))
        for claim in result.claims
        for trend, records in claim.growths
        for each in records
    ]  # fmt: skip
    return {
        "claims.csv": to_csv(
            [
                "claim",
                "group",
                "statement",
                "source",
                "hypothesis",
                "expected",
                "verdict",
                "cases",
                "certificate",
                "warnings",
            ],
            claims,
        ),
        "coverage.csv": to_csv(["family", "qubits", "t", "label", "cases", "complete"], result.families),
        "tightness.csv": to_csv(
            ["claim", "measured", "relation", "against", "qubits", "t", "value", "bound", "witness"], tightness
        ),
        "growth.csv": to_csv(
            ["claim", "trend", "measured", "against", "qubits", "t", "value", "bound", "witness"], growth
        ),
        "unfinished.csv": to_csv(["where", "reason"], result.unfinished),
    }


def _key(result: RunResult) -> list[Block]:
    verdicts: set[str] = {claim.verdict for claim in result.claims}
    entries = [(verdict, meaning) for verdict, meaning in _MEANINGS.items() if verdict in verdicts]
    entries += [
        ("Case", "One circuit with the state that it makes from |0…0⟩; n counts its qubits and t its T gates."),
        (
            "The bound",
            "“Met at 8” gives the greatest value that met the bound exactly. "
            "“Nearest 7 of 13” gives the value that came nearest to its bound.",
        ),
        (
            "Plots",
            "A dot is the most extreme value seen for one n, t and bound. The solid line is the bound, "
            "the shaded side breaks it, and a red cross is a case that fails. Triangles at the right edge stand for "
            "cases whose bound lies further right.",
        ),
    ]
    if any(claim.counterexample for claim in result.claims):
        entries.append(("Diagrams", "Low edges are dotted and high edges solid. Labels 1 and zero edges are left out."))
    if any(claim.info.origin == "catalogue" for claim in result.claims):
        entries.append(("The paper", f"{PAPER}."))
    return [Facts(entries)]


def _coverage(result: RunResult) -> list[Block]:
    families: dict[str, list[Coverage]] = {name: [] for name in result.descriptions}
    for row in result.families:
        families.setdefault(row.name, []).append(row)
    summary: list[list[Text]] = [
        [
            [Span(name, "strong"), f": {result.descriptions.get(name, '')}"],
            f"{sum(row.cases for row in rows):,}",
            _completeness(bool(rows) and all(row.complete for row in rows)),
        ]
        for name, rows in families.items()
    ]
    blocks: list[Block] = [Table(["Family, and what was asked of it", "Cases", "Done"], summary, numeric={"Cases"})]
    if result.families:
        listed: list[list[Text]] = [
            [
                f"{row.name} {row.label}".strip(),
                *("" if value is None else f"{value:,}" for value in (row.qubits, row.t, row.cases)),
                _completeness(row.complete),
            ]
            for row in result.families[:_LISTED_ROWS]
        ]
        table = Table(["Family", "n", "t", "Cases", "Done"], listed, numeric={"n", "t", "Cases"})
        blocks.append(Fold("Row by row", [table, *_remainder(len(result.families), "coverage.csv")]))
    if left_out := result.settings.get(LEFT_OUT):
        blocks.append(Paragraph(f"Left out, since they apply to none of these circuits: {', '.join(left_out)}."))
    if result.unfinished:
        table = Table(["Where", "Why"], result.unfinished[:_LISTED_ROWS])
        blocks.append(Section("Unfinished work", [table, *_remainder(len(result.unfinished), "unfinished.csv")]))
    return blocks


def _completeness(complete: bool) -> Span:
    return Span("yes", "good") if complete else Span("no", "warning")


def _remainder(rows: int, file: str) -> list[Block]:
    return [Paragraph(f"The first {_LISTED_ROWS} of {rows:,} rows; {file} has all.")] if rows > _LISTED_ROWS else []


def _settings(result: RunResult) -> list[Block]:
    versions = ", ".join(f"{name} {version}" for name, version in result.versions.items())
    tables = "claims.csv, coverage.csv, tightness.csv, growth.csv and unfinished.csv, beside this report"
    settings = Facts([(name, _setting_text(value)) for name, value in result.settings.items()])
    return [Facts([("Versions", versions), ("Tables", tables)]), Fold("The settings of the run", [settings])]


def _setting_text(value: Any) -> str:
    if isinstance(value, Mapping):
        return ", ".join(
            f"{name} = {json.dumps(inner, ensure_ascii=False, default=str)}" for name, inner in value.items()
        )
    if isinstance(value, list | tuple) and not all(isinstance(item, int) for item in value):
        return "; ".join(map(_setting_text, value))
    return "none" if value is None else str(value)
