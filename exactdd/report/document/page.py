"""A document as HTML: a whole page that needs no other file, or a fragment for a notebook."""

from collections.abc import Sequence
from functools import cache

import jinja2

from exactdd.report.document.blocks import Block, Document, spans
from exactdd.version import __version__


def to_html(document: Document) -> str:
    return _templates().get_template("page.html").render(document=document, version=__version__)


def to_html_fragment(blocks: Sequence[Block]) -> str:
    return _templates().get_template("fragment.html").render(blocks=blocks)


@cache
def _templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("exactdd.report.document"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(spans=spans, kind=lambda block: type(block).__name__)
    return environment
