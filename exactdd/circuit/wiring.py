"""What a source says about its wires, besides the gates on them."""

from typing import Literal, NamedTuple


class Layout(NamedTuple):
    """Where a compiler put the qubits of the original circuit: qubit k starts on wire `initial[k]`."""

    initial: tuple[int, ...]
    final: tuple[int, ...]


class Names(NamedTuple):
    """What a source calls its wires, where their names identify them and their order need not."""

    kind: Literal["netlist", "Cirq", "pytket"]
    qubits: tuple[str, ...]
    bits: tuple[str, ...] = ()


class Wiring(NamedTuple):
    """Simulation starts every wire from |0⟩ and keeps them all, so only a comparison of circuits needs this."""

    ancillas: tuple[int, ...] = ()
    """The wires that the source declares to start with a constant, or that a layout adds."""
    garbage: tuple[int, ...] = ()
    """The wires that the source leaves out of its outputs."""
    reset: tuple[int, ...] = ()
    """The wires that start with a reset, which the reader dropped."""
    layout: Layout | None = None
    names: Names | None = None
    ones: tuple[int, ...] = ()
    """The ancillas whose constant is 1. The reader starts the circuit with an X gate on each."""
    outputs: tuple[tuple[str, int], ...] = ()
    """Each output's label, or its place in the source's list, and its wire."""
    unknown_inputs: tuple[str, ...] = ()
    """Names in the source's list of inputs that are no wires. They put `ancillas` in doubt."""
    roundings: tuple[str, ...] = ()
    """Those of the reader's notes that say how the gates differ from the source's."""
