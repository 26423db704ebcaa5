// One Toffoli gate. The other two ccx files claim to be the same operator.
OPENQASM 2.0;
include "qelib1.inc";
qreg q[3];
ccx q[0],q[1],q[2];
