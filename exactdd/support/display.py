"""Jupyter looks for display methods on the objects themselves, which live below the layer that draws them."""

from collections.abc import Callable

_renderers: list[Callable[[object], str]] = []


def set_renderer(renderer: Callable[[object], str]) -> None:
    """The package's root names the renderer, so that no lower layer has to."""
    _renderers[:] = [renderer]


def display(thing: object) -> str:
    """Return the SVG of a circuit or a diagram, or the HTML of a result."""
    return _renderers[0](thing)
