// The two-qubit example of Quist, Coopmans and Laarman.
OPENQASM 2.0;
include "qelib1.inc";
qreg q[2];
h q[0];
h q[1];
cz q[0],q[1];
t q[0];
h q[0];
t q[1];
