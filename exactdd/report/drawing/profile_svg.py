"""The widths of a diagram's levels as a bar chart, for a diagram that is too large to read."""

from exactdd.dd.diagram import Diagram
from exactdd.report.drawing.sketch import title
from exactdd.report.drawing.svg import BLUE, MUTED, RED, Canvas, subscripted

_WIDTH = 440
_HEIGHT = 170


def profile_svg(diagram: Diagram, marked_level: int | None) -> str:
    widths, peak = diagram.widths, diagram.width
    step = _WIDTH / len(widths)
    canvas = Canvas()
    for tick in sorted({0, (peak + 1) // 2, peak}):
        y = -_HEIGHT * tick / peak
        canvas.line((-4, y), (_WIDTH, y), colour="#d8dce3")
        canvas.text(-9, y, f"{tick:,}", "end")
    for level, width in enumerate(widths):
        height, marked = max(_HEIGHT * width / peak, 1), level == marked_level
        bar = 0.85 * step if step > 4 else max(step, 2 if marked else 0.2)
        canvas.box(step * (level + 0.5), -height / 2, bar, height, fill=RED if marked else BLUE, colour="none")
    for level in sorted({(len(widths) - 1) * quarter // 4 for quarter in range(5)}):
        x = step * (level + 0.5)
        canvas.line((x, 0), (x, 4), colour=MUTED)
        canvas.text(x, 15, subscripted("q", diagram.order[level]))
    canvas.text(0, -_HEIGHT - 22, "Nodes on each level", "start")
    canvas.note(
        f"{title(diagram)}, first reached at qubit {widths.index(peak)}. "
        "It is too large to read as a graph; the DOT format holds all of it."
    )
    return canvas.to_svg(f"Width profile of the {title(diagram)}")
