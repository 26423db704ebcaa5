// One Toffoli takes the nullity from 0 to 3, the most that it can.
OPENQASM 2.0;
include "qelib1.inc";
qreg q[3];
h q[0];
h q[1];
ccx q[0],q[1],q[2];
