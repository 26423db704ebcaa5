"""The one entry point for drawing a diagram or a circuit."""

from exactdd.circuit.formats.reading import as_circuit
from exactdd.dd.diagram import Diagram
from exactdd.errors import unknown_name
from exactdd.report.drawing.circuit_svg import circuit_svg
from exactdd.report.drawing.diagram_svg import diagram_svg
from exactdd.report.drawing.dot import circuit_dot, diagram_dot
from exactdd.report.drawing.sketch import Mark

FORMATS = ("svg", "dot")


def draw(thing: object, *, format: str = "svg") -> str:
    """Return a drawing of a diagram or a circuit, as the text of an SVG or DOT file.

    In SVG, a diagram too large to read becomes a profile of its widths, and a very long circuit is cut.
    """
    if format not in FORMATS:
        raise unknown_name("format", format, FORMATS)
    if isinstance(thing, Diagram):
        return diagram_svg(thing, Mark()) if format == "svg" else diagram_dot(thing)
    circuit = as_circuit(thing, any_angle=True)
    return circuit_svg(circuit) if format == "svg" else circuit_dot(circuit)
