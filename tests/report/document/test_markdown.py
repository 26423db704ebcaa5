import html

from hypothesis import example, given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from exactdd.report.document.blocks import Code, Document, Paragraph, Span, Table
from exactdd.report.document.markdown import to_markdown

PARSER = MarkdownIt("commonmark").enable(["table", "strikethrough"])
TEXTS = st.text(alphabet="ab1 \n\\`*_[]()<>|~$#&;!-+=.:/", min_size=1, max_size=12).filter(str.strip)


def rendered(*blocks):
    return PARSER.render(to_markdown(Document("T", "S", blocks))).removeprefix("<h1>T</h1>\n<p>S</p>\n")


def shown(text):
    return html.escape(" ".join(text.split()), quote=False)


@settings(max_examples=300)
@given(TEXTS)
@example("<script>alert(1)</script>")
@example("![x](y) &amp; a_b_ __c__")
@example(" - item")
@example("1. item")
def test_any_text_shows_as_itself(text):
    assert rendered(Paragraph(text)) == f"<p>{shown(text)}</p>\n"
    assert rendered(Paragraph(Span(text, "strong"))) == f"<p><strong>{shown(text)}</strong></p>\n"
    table = rendered(Table(["A", "B"], [[text, Span(text, "code")]]))
    assert table.replace("<code>", "").replace("</code>", "").count(f"<td>{shown(text)}</td>") == 2


def test_code_cannot_close_its_own_fence():
    assert rendered(Code("```\n<b>")) == "<pre><code>```\n&lt;b&gt;\n</code></pre>\n"
