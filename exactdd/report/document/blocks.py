"""What a report is made of. It is built once and rendered as HTML, Markdown or LaTeX; its strings are plain text."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import Literal, NamedTuple

Tone = Literal["good", "bad", "warning", "neutral"]


class Span(NamedTuple):
    """Text with a look: code, strong, or a badge in a tone. `anchor` links it to a section of the page."""

    text: str
    style: Literal["code", "strong"] | Tone
    anchor: str = ""


Text = str | Span | list[str | Span]


class Paragraph(NamedTuple):
    text: Text
    tone: Tone | None = None
    """Set to make it a notice that stands out."""


class Facts(NamedTuple):
    """Names with their values. An empty value leaves its name out."""

    entries: Sequence[tuple[str, Text]]


class Table(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[Text]]
    numeric: Collection[str] = ()
    """The columns to align right."""
    wide_only: Collection[str] = ()
    """The columns that a narrow screen leaves out, since the page has their content elsewhere."""


class Code(NamedTuple):
    text: str
    language: str = ""


class Figure(NamedTuple):
    name: str
    """Unique in the report and safe as a file name: Markdown links to `figures/NAME.svg`."""
    svg: str
    """The one string that enters the page unescaped."""
    caption: str
    pdf: Callable[[], bytes] | None = None
    """Draws it again for print, on request. A drawing of the canvas needs none."""


class Figures(NamedTuple):
    """Side by side where there is room."""

    figures: Sequence[Figure]


class Fold(NamedTuple):
    """Detail that the page shows on request."""

    summary: str
    blocks: Sequence[Block]
    in_markdown: bool = True


class Section(NamedTuple):
    title: Text
    blocks: Sequence[Block]
    anchor: str = ""
    card: bool = False


Block = Paragraph | Facts | Table | Code | Figures | Fold | Section


class Document(NamedTuple):
    title: str
    subtitle: str
    blocks: Sequence[Block]


def spans(text: Text) -> list[str | Span]:
    return text if isinstance(text, list) else [text]


def figures_in(blocks: Sequence[Block]) -> Iterator[Figure]:
    for block in blocks:
        if isinstance(block, Figures):
            yield from block.figures
        elif isinstance(block, Fold | Section):
            yield from figures_in(block.blocks)
