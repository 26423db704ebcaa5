"""The paper's tableau: a non-Clifford gate drops the generators that it may not commute with."""

from exactdd.algebra.frame import Frame
from exactdd.algebra.pauli import CLIFFORDS, x_bit
from exactdd.circuit.circuit import Circuit
from exactdd.circuit.gates import phase_eighths
from exactdd.circuit.lowering import lower, sites_of


def nullity_upper_bound(circuit: Circuit) -> int:
    """Return how many generators the tableau loses. A lost one never returns, so T·T† counts 1 where ν is 0."""
    qubits = circuit.qubits
    frame = Frame(qubits)
    kept = sum(map(x_bit, range(qubits)))  # The X bit of each inside site whose Z is still a generator.
    for step in (step for gate in circuit for step in lower(gate)):
        sites = sites_of(step, qubits)
        if step.name in CLIFFORDS:
            frame.apply(step.name, sites)
        elif phase_eighths(step) != 0:
            for site in sites:  # A diagonal gate keeps whatever commutes with Z on each of its qubits.
                inner_z = frame.images[2 * site]
                if clashes := inner_z[0] & kept:
                    lost = clashes.bit_length() // 2 - 1
                    frame.isolate(inner_z, lost)
                    kept ^= x_bit(lost)
            if not kept:
                break
    return qubits - kept.bit_count()
