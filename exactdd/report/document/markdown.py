"""A document as GitHub-flavoured Markdown, in which users' text stays text."""

import re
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

# Some dialects take no backslash before these.
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
# Markup anywhere, an underscore outside a word, the start of a list, and what would make a bare address a link.
_MARKUP = re.compile(
    r"[&<>\\`*\[\]|~$#@]|(?<![^\W_])_|_(?![^\W_])|^[-+=]|^\d+[.)](?= |$)|:(?=//)|(?<=www)\.", re.IGNORECASE
)


def escape(text: str) -> str:
    """Return one line of Markdown that shows as `text`."""
    return _MARKUP.sub(
        lambda match: _ENTITIES.get(match[0], f"{match[0][:-1]}\\{match[0][-1]}"), re.sub(r"\s+", " ", text)
    )


def to_markdown(document: Document) -> str:
    return "\n\n".join([f"# {escape(document.title)}", escape(document.subtitle), *_blocks(document.blocks, 2)]) + "\n"


def _blocks(blocks: Sequence[Block], depth: int) -> Iterator[str]:
    for block in blocks:
        match block:
            case Section(title, inner):
                yield f"{'#' * depth} {_line(title)}"
                yield from _blocks(inner, depth + 1)
            case Paragraph(text, tone):
                yield ("> " if tone else "") + _line(text)
            case Facts(entries):
                yield "\n".join(f"- **{escape(name)}:** {_line(value)}" for name, value in entries if value)
            case Table(header, rows, numeric):
                rule = ["---:" if name in numeric else "---" for name in header]
                lines = [list(map(escape, header)), rule, *(list(map(_line, row)) for row in rows)]
                yield "\n".join(f"| {' | '.join(cells)} |" for cells in lines)
            case Code(text, language):
                fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
                yield f"{fence}{language}\n{text.rstrip()}\n{fence}"
            case Figures(figures):
                for figure in figures:
                    yield f"![{figure.name}](figures/{figure.name}.svg)\n\n{escape(figure.caption)}"
            case Fold(summary, inner, in_markdown) if in_markdown:
                yield f"**{escape(summary)}**"
                yield from _blocks(inner, depth)


def _line(text: Text) -> str:
    if isinstance(text, str):
        return escape(text.strip())
    return "".join(_span(span) if isinstance(span, Span) else escape(span) for span in spans(text))


def _span(span: Span) -> str:
    text = " ".join(span.text.split())
    if span.style == "code" and re.fullmatch("[^`|<]+", text):
        return f"`{text}`"
    return f"**{escape(text)}**" if span.style in ("strong", "bad", "warning") else escape(text)
