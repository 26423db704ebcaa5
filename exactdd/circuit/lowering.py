"""Every gate in terms of a few: H, X, CX, SWAP and the diagonal gates. Each identity keeps the global phase."""

from exactdd.circuit.gates import KINDS, Gate, make_gate


def lower(gate: Gate) -> tuple[Gate, ...]:
    """Return the elementary gates for `gate`, in the order in which they act."""
    base = KINDS[gate.name].base
    if base == "phase" or gate.name in ("h", "x", "cx", "swap"):
        return (gate,)

    def on_target(*names: str) -> tuple[Gate, ...]:
        return tuple(Gate(name, gate.qubits[-1:]) for name in names)

    flip = make_gate("mcx", gate.qubits)
    match base:
        case "x":
            return *on_target("h"), make_gate("mcz", gate.qubits), *on_target("h")
        case "y":
            return *on_target("sdg"), flip, *on_target("s")
        case "h":
            return *on_target("s", "h", "t"), flip, *on_target("tdg", "h", "sdg")
        case "sx":
            return on_target("h", "s", "h")
        case "sxdg":
            return on_target("h", "sdg", "h")
        case "swap":
            mix = Gate("cx", (gate.qubits[2], gate.qubits[1]))
            return mix, *lower(flip), mix


def sites_of(gate: Gate, qubits: int) -> list[int]:
    """Return the gate's qubits counted from the bottom, as Pauli masks count them."""
    return [qubits - 1 - qubit for qubit in gate.qubits]
