from collections.abc import Sequence

def evdd_label_height(qubits: int, turns: Sequence[tuple[int, int, int, int]], /) -> int | None:
    """Return None where the numbers outgrow machine integers. A turn is (controls, x, z, eighths)."""
