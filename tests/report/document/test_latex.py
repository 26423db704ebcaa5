import re

import pytest
from latex import typeset

from exactdd.report.document.blocks import Code, Document, Facts, Fold, Paragraph, Section, Span, Table
from exactdd.report.document.latex import to_latex
from exactdd.report.document.latex_text import escape, math

AWKWARD = '[1] *a \\undefined{b} $c$ 5% & #d ^^5cundefined ~ \\end{document} <e|f> x--y ?` "é ν 名\x00'


def test_a_users_text_stays_text_in_every_block(tmp_path):
    table = Table([AWKWARD, "n"], [[AWKWARD, "1"], [Span(AWKWARD, "code"), "2"]], numeric={"n"})
    inner = [Paragraph(AWKWARD, "bad"), Facts([(AWKWARD, AWKWARD)]), table, Code(f"{AWKWARD}\n\n\\end{{verbatim}}")]
    every_character = "".join(map(chr, [*range(0x500), *range(0x2000, 0x2330), 0x27E8, 0x27E9, 0xDC80]))
    blocks = [Section(AWKWARD, [Fold(AWKWARD, inner)], f"../{AWKWARD}"), Paragraph(every_character), Paragraph("Last.")]
    files = to_latex(Document(AWKWARD, AWKWARD, blocks))
    assert all(text.isascii() and re.fullmatch(r"(tables/)?[a-z0-9-]+\.tex", name) for name, text in files.items())
    (tmp_path / "tables").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    pages = "".join(typeset(tmp_path / "report.tex", "booktabs", "geometry").split())
    for piece in ("[1]*a", "\\undefined{b}", "$c$5%&#d", "\\end{document}", "<e|f>", "x--y", "[U+540D]"):
        assert pages.count(piece) == 11, piece
    assert "Last." in pages


@pytest.mark.parametrize(("rows", "environment"), [(2, "tabular"), (100, "longtable")])
def test_a_table_is_a_file_of_its_own(rows, environment):
    table = Table(["t", "Kind", "Witness"], [["12", "a_b", "h 0"]] * rows, numeric={"t"}, wide_only={"Witness"})
    lines = to_latex(Document("", "", [Section("", [table], "claim-1")]))["tables/claim-1-1.tex"].splitlines()
    assert lines[1] == rf"\begin{{{environment}}}{{rl}}"
    assert lines.count(r"12 & a\_\allowbreak{}b \\") == rows


def test_formulas_become_mathematics():
    assert math("(1/2 − 3i√2/4)·X⊗Z") == r"(1/2 - 3i\sqrt{2}/4)\cdot X\otimes Z"
    assert math("e^(3iπ/16)/3") == r"e^{3i\pi /16}/3"
    assert escape("2¹⁰ q₁₂") == r"2\ensuremath{{}^{10}} q\ensuremath{{}_{12}}"
