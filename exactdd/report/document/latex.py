"""A document as LaTeX. Each table is a file of its own, which a paper can `\\input`."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from exactdd.report.document.blocks import (
    Block,
    Code,
    Document,
    Facts,
    Figures,
    Fold,
    Paragraph,
    Section,
    Span,
    Table,
    Text,
    spans,
)
from exactdd.report.document.latex_text import escape

MAIN_FILE = "report.tex"

_PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper, margin=25mm]{geometry}
\usepackage{array, booktabs, graphicx, longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\raggedright
% A picture at its own size, unless that is more than the page has.
\newcommand{\fitted}[1]{\sbox0{\includegraphics{#1}}%
  \ifdim\wd0>\linewidth \sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi
  \ifdim\ht0>0.8\textheight \sbox0{\resizebox{!}{0.8\textheight}{\usebox0}}\fi
  \usebox0}"""
_HEADINGS = ("section", "subsection", "subsubsection")
_ROWS_ON_A_PAGE = 30
_CHARACTERS_ON_A_LINE = 76
_COLUMN_GAP = 2.5
"""In characters."""


def to_latex(document: Document) -> dict[str, str]:
    """Return the files by name. They expect each figure at `figures/NAME.pdf`."""
    writer = _Writer()
    title = rf"{{\LARGE {escape(document.title)}\par}}"
    body = [title, escape(document.subtitle), *writer.blocks(document.blocks, 0, "report")]
    return {**writer.tables, MAIN_FILE: "\n\n".join([_PREAMBLE, r"\begin{document}", *body, "\\end{document}\n"])}


class _Writer:
    def __init__(self) -> None:
        self.tables: dict[str, str] = {}
        self._counts: Counter[str] = Counter()

    def blocks(self, blocks: Sequence[Block], depth: int, anchor: str) -> Iterator[str]:
        for block in blocks:
            match block:
                case Section(title, inner, own_anchor):
                    yield rf"\{_HEADINGS[min(depth, len(_HEADINGS) - 1)]}*{{{_line(title)}}}"
                    yield from self.blocks(inner, depth + 1, own_anchor or anchor)
                case Paragraph(text, tone):
                    yield rf"\emph{{{_line(text)}}}" if tone else _line(text)
                case Facts(entries):
                    yield from (rf"\textbf{{{escape(name)}:}} {_line(value)}" for name, value in entries if value)
                case Table():
                    yield rf"{{\small\input{{{self._table_file(block, anchor)}}}}}"
                case Code(text):  # Not verbatim, which a line of the text could end.
                    lines = (rf"\mbox{{}}{escape(line)}\par" for line in text.splitlines())
                    yield "\n".join([r"{\small\ttfamily\setlength{\parskip}{0pt}", *lines, "}"])
                case Figures(figures):
                    for figure in figures:
                        yield rf"\fitted{{figures/{figure.name}.pdf}}\\*{{\small {escape(figure.caption)}}}"
                case Fold(summary, inner):
                    yield rf"\textbf{{{escape(summary)}}}"
                    yield from self.blocks(inner, depth, anchor)

    def _table_file(self, table: Table, anchor: str) -> str:
        stem = "-".join(re.findall("[a-z0-9]+", anchor.lower()))
        self._counts[stem] += 1
        name = f"tables/{stem}-{self._counts[stem]}.tex"
        self.tables[name] = _table(table)
        return name


def _table(table: Table) -> str:
    shown = [index for index, name in enumerate(table.header) if name not in table.wide_only]
    header, *rows = ([row[index] for index in shown] for row in (table.header, *table.rows))
    lengths = [max(1, *map(_length, column)) for column in zip(header, *rows, strict=True)]
    widths = _widths(lengths)
    columns = "".join(
        _column(table.header[index] in table.numeric, length, width)
        for index, length, width in zip(shown, lengths, widths, strict=True)
    )
    long = sum(max(-(-_length(cell) // int(width)) for cell, width in zip(row, widths, strict=True)) for row in rows)
    environment = "longtable" if long > _ROWS_ON_A_PAGE else "tabular"
    head, *body = (" & ".join(map(_line, row)) + r" \\" for row in (header, *rows))
    lines = [
        r"% Written by exactdd. It needs \usepackage{array, booktabs, longtable}.",
        rf"\begin{{{environment}}}{{{columns}}}",
        r"\toprule",
        head,
        r"\midrule" + (r"\endhead" if environment == "longtable" else ""),
        *body,
        r"\bottomrule",
        rf"\end{{{environment}}}",
    ]
    return "\n".join(lines) + "\n"


def _widths(lengths: Sequence[int]) -> list[float]:
    """Share a line among the columns, in characters: the short keep their length, and the long wrap to one width."""
    room = _CHARACTERS_ON_A_LINE - _COLUMN_GAP * len(lengths)
    for count, length in enumerate(sorted(lengths)):
        most = max(room / (len(lengths) - count), 4)
        if length > most:
            return [min(length, most) for length in lengths]
        room -= length
    return list(lengths)


def _column(numeric: bool, length: int, width: float) -> str:
    if length <= width:
        return "r" if numeric else "l"
    side = "left" if numeric else "right"
    return rf">{{\ragged{side}\arraybackslash}}p{{{width / _CHARACTERS_ON_A_LINE:.3f}\linewidth}}"


def _length(text: Text) -> int:
    return sum(len(span.text if isinstance(span, Span) else span) for span in spans(text))


def _line(text: Text) -> str:
    return "".join(_span(span) if isinstance(span, Span) else escape(span) for span in spans(text))


def _span(span: Span) -> str:
    command = "texttt" if span.style == "code" else "textbf" if span.style in ("strong", "bad", "warning") else ""
    return rf"\{command}{{{escape(span.text)}}}" if command else escape(span.text)
