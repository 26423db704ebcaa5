"""The report of an experiment: what to know first, then each series with its plots and its table."""

from pathlib import Path

from exactdd.experiments.results import ExperimentResult, Point
from exactdd.experiments.sweep import EngineChoice
from exactdd.report.document.blocks import Block, Document, Facts, Figures, Fold, Paragraph, Section, Table
from exactdd.report.document.files import to_csv, write_document
from exactdd.report.document.numbers import counted
from exactdd.report.drawing.study_plots import series_figures
from exactdd.report.pages.counterexample import counterexample_section
from exactdd.report.pages.run_report import PAPER
from exactdd.report.summaries.study_summary import SeriesView, comparisons, notices, problems, series_table, views

_TABLE = "points.csv"
_LISTED_ROWS = 200
_KEY = [
    ("Point", "One circuit on one engine, from |0…0⟩, gate by gate in the order written."),
    ("Nodes", "All nodes but the terminal. The peak is the most after any gate."),
    ("CPU seconds", "Applying the gates, without making or reading the circuit and without counting nodes."),
    ("p0", "The probability of 0 on the top qubit, relative to the state's squared norm."),
    ("Tables", "A cell spans the finished samples, from the least to the greatest."),
]
_FLOAT_KEY = (
    "Floating point",
    "Numbers within the tolerance of each other, relative to their size, are one. With an absolute tolerance, as in "
    "the paper, those that round to the same multiple of it are one, and L2 derives the low weight from the high. "
    "A run breaks down if a weight leaves the range of doubles or the whole vector rounds to zero.",
)
_BOUND_KEY = (
    "Bounds",
    "On the final state. LIMDD width: 2^t in the paper, and sharper max(1, 2^(nullity − 1)). EVDD width: "
    "2^min(h, 2·cz + t), where a CX has two H, and sharper 2^branching. Label level: 2n + 2t + 1, and for every n "
    "max(1, ⌈2.5432·t⌉). A plot shows the greatest bound among the samples; each point is checked against its own.",
)


def write_study_report(result: ExperimentResult, directory: Path) -> Path:
    """Write report.html, report.md and points.csv, finished or not. Return the path of the page."""
    return write_document(study_document(result), {_TABLE: points_csv(result)}, directory)


def study_document(result: ExperimentResult) -> Document:
    sweep = result.sweep
    blocks: list[Block] = [*([Paragraph(sweep.description)] if sweep.description else []), *notices(result)]
    for number, (claim_id, certificate) in enumerate(result.counterexamples.items(), start=1):
        path = result.certificate_paths.get(claim_id)
        blocks.append(counterexample_section(certificate, path, f"counterexample-{number}"))
    blocks += (_series_section(view, f"series-{number}") for number, view in enumerate(views(result), start=1))
    if found := problems(result):
        blocks.append(Section("Points that need a look", _abridged(Table(["Where", "What"], found)), "problems"))
    floats = [_FLOAT_KEY] if any(point.approximate for point in result.points) else []
    blocks.append(Section("How to read this report", [Facts([*_KEY, *floats, _BOUND_KEY, ("The paper", f"{PAPER}.")])]))
    settings = [
        ("Seed", str(sweep.seed)),
        ("Time for a point", f"{sweep.timeout:g} s" if sweep.timeout else "no limit"),
        ("Nodes for a point", f"{sweep.max_nodes:,}" if sweep.max_nodes else "no limit"),
        ("Versions", ", ".join(f"{name} {version}" for name, version in result.versions.items())),
        ("Every point", f"{_TABLE}, beside this report"),
    ]
    blocks.append(Section("Settings and data", [Facts(settings)], "settings"))
    return Document(sweep.title, f"exactdd experiment {sweep.name}: {counted(len(result.points), 'point')}", blocks)


def points_csv(result: ExperimentResult) -> str:
    header = list(Point(0, 0, 0, EngineChoice(""), "finished").to_json())
    rows = []
    for point in result.points:
        series = result.sweep.series[point.series]
        cells = [" ".join(cell) if isinstance(cell, list | tuple) else cell for cell in point.to_json().values()]
        rows.append([series.title, series.circuit, series.against, *cells])
    return to_csv(["title", "circuit", "against", *header], rows)


def _series_section(view: SeriesView, name: str) -> Section:
    figures = list(series_figures(view, name))
    blocks: list[Block] = [Paragraph(text) for text in comparisons(view)]
    blocks.append(Figures(figures) if figures else Paragraph("There is no finished point to plot."))
    blocks.append(Fold("The values", _abridged(series_table(view))))
    return Section(view.series.title, blocks, name)


def _abridged(table: Table) -> list[Block]:
    if len(table.rows) <= _LISTED_ROWS:
        return [table]
    rest = Paragraph(f"The first {_LISTED_ROWS} of {len(table.rows):,} rows; {_TABLE} has every point.")
    return [table._replace(rows=table.rows[:_LISTED_ROWS]), rest]
