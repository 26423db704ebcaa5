from fractions import Fraction
from xml.etree import ElementTree

import matplotlib
import pytest

from exactdd.checker.claims.prefix import Prefix
from exactdd.checker.search.tally import Extreme
from exactdd.report.drawing.bound_plot import bound_figure
from exactdd.report.drawing.plots import Scale, plot_svg
from exactdd.report.drawing.svg import BLUE, RED


def elements(svg, tag):
    return list(ElementTree.fromstring(svg).iter(f"{{http://www.w3.org/2000/svg}}{tag}"))


def test_a_name_in_a_plot_stays_text_whatever_the_users_settings():
    name = r"<script>$\x^$</script> 名"
    with matplotlib.rc_context({"text.usetex": True, "svg.fonttype": "path"}):
        svg = plot_svg(lambda axes: axes.set_title(name), name + '"\x01')
        assert matplotlib.rcParams["text.usetex"]
    assert name in [text.text for text in elements(svg, "text")]
    assert not elements(svg, "script") + elements(svg, "style")


def test_a_tick_of_a_logarithmic_axis_names_the_value_placed_there():
    scale, ticks = Scale([1, 2**5000]), {}

    def paint(axes):
        axes.plot([scale(1), scale(2**5000)])
        scale.label(axes.yaxis, "width")
        ticks.update((label.get_text(), label.get_position()[1]) for label in axes.get_yticklabels())

    plot_svg(paint, "")
    assert (ticks["1"], ticks["2³⁰⁰⁰"]) == (scale(1), scale(2**3000))


@pytest.mark.parametrize(("relation", "failing"), [("<=", 1), ("<", 2), (">=", 2), ("~", 0)])
def test_exactly_the_failing_cases_are_red(relation, failing):
    pairs = [(1, 2), (4, 4), (9, 8), (3, 2**900)]
    extremes = [Extreme("a", relation, "2^t", 1, 0, Fraction(a), Fraction(b), Prefix(1, (), 0)) for a, b in pairs]
    styles = [mark.get("style") for mark in elements(bound_figure("name", extremes).svg, "use")]
    assert [sum(f"fill: {colour}" in style for style in styles) for colour in (RED, BLUE)] == [failing, 4 - failing]
