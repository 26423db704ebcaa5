"""What a source says about its wires, besides the gates on them."""

from typing import NamedTuple


class Layout(NamedTuple):
    """Where a compiler put the qubits of the original circuit: qubit k starts on wire `initial[k]`."""

    initial: tuple[int, ...]
    final: tuple[int, ...]


class Wiring(NamedTuple):
    """Simulation starts every wire from |0⟩ and keeps them all, so only a comparison of circuits needs this."""

    ancillas: tuple[int, ...] = ()
    """The wires that the source declares to start in |0⟩, or that a layout adds."""
    garbage: tuple[int, ...] = ()
    """The wires that the source leaves out of its outputs."""
    reset: tuple[int, ...] = ()
    """The wires that start with a reset, which the reader dropped."""
    layout: Layout | None = None
