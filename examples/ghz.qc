# A GHZ state on four qubits: 7 EVDD nodes, and 4 LIMDD nodes.
.v a b c d

BEGIN
H a
tof a b
tof b c
tof c d
END
