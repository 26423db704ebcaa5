import re
import shutil
import subprocess
from fractions import Fraction
from xml.etree import ElementTree

import pytest
from latex import typeset

from exactdd import Circuit, Gate, InputError, Number, draw, from_vector, simulate
from exactdd.circuit.classical import Bits, Operation
from exactdd.circuit.steps import Assign, If, Measure, Reset

EXAMPLE = Circuit(2).h(0).h(1).cz(0, 1).t(0).h(0).t(1)
FIRST_BIT = Operation("==", Bits((0,)), 1)
DYNAMIC = Circuit.from_steps(
    3,
    [
        *Circuit(3).h(0).t(0).h(0),
        Measure(0, 0),
        If(FIRST_BIT, (Gate("x", (2,)), If(Bits((1,)), (Reset(1),))), (Gate("cz", (1, 2)),)),
        Assign(1, Operation("^", Bits((0,)), 1)),
        Reset(0),
        Gate("h", (0,)),
        Measure(1, 2),
        Measure(2, 3, "x"),
    ],
    bits=4,
)


def cells(circuit):
    rows = re.findall(r"\\lstick.*", draw(circuit, format="quantikz"))
    return [row.removesuffix(r" \\").split(" & ")[1:-1] for row in rows]


@pytest.mark.parametrize("kind", ["evdd", "mtbdd"])
def test_following_the_edges_gives_the_vector(kind):
    vector = [3, 6, 0, -12, 9, 18, 15, 0]
    tikz = draw(from_vector(vector, kind), format="tikz")
    found = re.findall(r"\\draw\[(\w+)\] \((n\d+)\)(?:.*\{\$(.*)\$\})?.* -- \((n\d+)\);", tikz)
    edges = {(source, style): (target, Fraction(label or 1)) for style, source, label, target in found}
    leaves = dict(re.findall(r"\\node\[leaf\] \((n\d+)\).*\$(.*)\$", tikz))
    root = re.search(r"\{\$(.*)\$\} -- \(n0\)", tikz)

    def amplitude(index):
        node, value = "n0", Fraction(root[1] if root else 1)
        for bit in f"{index:03b}":
            node, label = edges.get((node, "high" if bit == "1" else "low"), (None, 0))
            value *= label
        return value * int(leaves[node]) if node else 0

    assert [amplitude(index) for index in range(8)] == vector


def test_a_gate_joins_its_own_qubits():
    assert cells(Circuit(3).cx(2, 0).tdg(1).cswap(1, 0, 2)) == [
        [r"\targ{} \vqw{2}", r"\qw", r"\targX{} \vqw{1}"],
        [r"\qw", r"\gate{T{}^\dagger }", r"\control{} \vqw{1}"],
        [r"\control{}", r"\qw", r"\targX{}"],
    ]


def test_a_condition_follows_the_measurement_that_it_reads():
    first, _, last = cells(DYNAMIC)
    assert [cell[:6] for cell in first[3:5]] == [r"\meter", r"\gate{"]
    assert last[:4] == [r"\qw"] * 4
    assert last[4].startswith(r"\gate{X} \gategroup")
    texts = [text.text for text in ElementTree.fromstring(draw(DYNAMIC)).iter("{http://www.w3.org/2000/svg}text")]
    assert {"c₀", "if₁", "else₁", "if₂", "|0⟩", "MX", "if₁: c[0] == 1", "if₂: c[1], under if₁"} <= set(texts)
    assert "Computed: c[1] = c[0] ^ 1" in texts
    assert 'g3 -> g4 [style=dashed, label="c[0]"]' in draw(DYNAMIC, format="dot")


def test_what_cannot_be_drawn_is_refused():
    with pytest.raises(InputError, match="too large for a page"):
        draw(simulate(Circuit(40)), format="tikz")
    with pytest.raises(InputError, match="draws circuits"):
        draw(simulate(EXAMPLE), format="quantikz")


def drawings(format):
    gates = Circuit(4).y(1).sx(2).sxdg(3).sdg(0).cy(1, 3).cz(2, 0).ch(3, 0).swap(0, 1).mcx([0, 2, 3], 1).p(0.25, 2)
    gates.p(Number("3/5", 0, "4/5"), 1, controls=[0]).ccz(0, 1, 3).cswap(2, 0, 3).h(0).t(0).h(0).cx(0, 3)
    fine = Circuit(2).h(0).h(1).cz(0, 1).p(Number.exp_i_pi("1/8"), 0).h(0)
    things = [*(simulate(EXAMPLE, kind) for kind in ("evdd", "limdd", "mtbdd")), simulate(fine), gates, DYNAMIC]
    return [draw(thing, format=format) for thing in (*things, Circuit(1))]


def test_latex_compiles_them(tmp_path):
    body = "\n\n".join(drawings("tikz"))
    file = tmp_path / "all.tex"
    file.write_text(rf"\documentclass{{article}}\usepackage{{quantikz}}\begin{{document}}{body}\end{{document}}")
    assert "Computed: c[1] = c[0]" in typeset(file, "quantikz")


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_graphviz_renders_the_dot():
    graphs = drawings("dot")
    run = subprocess.run(["dot", "-Tsvg"], input="".join(graphs), capture_output=True, encoding="utf-8", check=True)
    assert (run.stdout.count("<svg"), run.stderr) == (len(graphs), "")
    assert "1/4 + √2/4 + i/4" in run.stdout
