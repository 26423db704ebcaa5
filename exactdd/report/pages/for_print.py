"""Any report for a paper: its tables as LaTeX, its figures as PDF, and one document that holds them all."""

from pathlib import Path

from exactdd.report.document.blocks import Document, figures_in
from exactdd.report.document.latex import MAIN_FILE, to_latex
from exactdd.report.drawing.canvas_pdf import canvas_pdf
from exactdd.support.textfile import write_files

_FOLDER = "latex"


def write_latex(document: Document, directory: Path) -> Path:
    """Write the folder `latex` in a run's directory, and return the path of its main file."""
    files: dict[str, str | bytes] = {**to_latex(document)}
    for figure in figures_in(document.blocks):
        files[f"figures/{figure.name}.pdf"] = figure.pdf() if figure.pdf else canvas_pdf(figure.svg)
    write_files({directory / _FOLDER / name: content for name, content in files.items()})
    return directory / _FOLDER / MAIN_FILE
