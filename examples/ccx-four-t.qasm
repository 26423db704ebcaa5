// With four T gates, each basis state still goes where a Toffoli gate takes it, but a relative phase is wrong.
OPENQASM 2.0;
include "qelib1.inc";
qreg q[3];
h q[2];
cx q[1],q[2]; tdg q[2]; cx q[0],q[2]; t q[2];
cx q[1],q[2]; tdg q[2]; cx q[0],q[2]; t q[2];
h q[2];
