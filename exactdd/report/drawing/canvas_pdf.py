"""A drawing of the canvas as PDF. It reads the four elements that `Canvas` writes, and no other SVG."""

import re
from typing import Any
from xml.etree import ElementTree

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, PathPatch, Rectangle
from matplotlib.path import Path

from exactdd.report.drawing.plots import plot_style, to_pdf
from exactdd.report.drawing.svg import SANS_SERIF

_POINTS_PER_PIXEL = 0.75
_PIXELS_PER_INCH = 96
_COMMANDS = {"M": Path.MOVETO, "L": Path.LINETO, "Q": Path.CURVE3, "C": Path.CURVE4}
_ALIGNMENTS = {"start": "left", "middle": "center", "end": "right"}


def canvas_pdf(svg: str) -> bytes:
    picture = ElementTree.fromstring(svg)
    group = picture[-1]
    width, height = float(picture.attrib["width"]), float(picture.attrib["height"])
    left, top = (-float(shift) for shift in re.findall(r"-?[\d.]+", group.attrib["transform"]))
    fonts = ["DejaVu Sans"] if group.get("font-family") == SANS_SERIF else ["STIXGeneral", "DejaVu Sans"]
    with plot_style(""):
        figure = Figure(figsize=(width / _PIXELS_PER_INCH, height / _PIXELS_PER_INCH))
        axes = figure.add_axes((0, 0, 1, 1), xlim=(left, left + width), ylim=(top + height, top))
        axes.set_axis_off()
        for element in group:
            _paint(axes, element, {**group.attrib, **element.attrib}, fonts)
        return to_pdf(figure, fit=False)


def _paint(axes: Axes, element: ElementTree.Element, attributes: dict[str, str], fonts: list[str]) -> None:
    def numbers(*names: str) -> Any:
        return [float(attributes[name]) for name in names]

    tag = element.tag.rpartition("}")[2]
    if tag == "text":
        x, y, size = numbers("x", "y", "font-size")
        font: dict[str, Any] = {"size": size * _POINTS_PER_PIXEL, "family": fonts, "color": attributes["fill"]}
        axes.text(x, y, element.text or "", ha=_ALIGNMENTS[attributes["text-anchor"]], **font)
        return
    (stroke,) = numbers("stroke-width")
    look: dict[str, Any] = {"fc": attributes["fill"], "ec": attributes["stroke"], "lw": stroke * _POINTS_PER_PIXEL}
    if dashes := attributes.get("stroke-dasharray"):
        look |= {"ls": (0, [float(dash) / stroke for dash in dashes.split()]), "capstyle": "round"}
    if tag == "rect":
        axes.add_artist(Rectangle(numbers("x", "y"), *numbers("width", "height"), **look))
    elif tag == "circle":
        axes.add_artist(Circle(numbers("cx", "cy"), *numbers("r"), **look))
    else:
        axes.add_artist(PathPatch(_path(attributes["d"]), **look))


def _path(data: str) -> Path:
    points, codes = [], []
    command = "M"
    for letter, x, y in re.findall(r"([MLQC ])(-?[\d.]+),(-?[\d.]+)", data):
        command = letter.strip() or ("L" if command == "M" else command)
        points.append((float(x), float(y)))
        codes.append(_COMMANDS[command])
    return Path(points, codes)
