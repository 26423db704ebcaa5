"""Experiments: sweeps of circuits over engines. The paper's experiments are sweeps too."""

NAMES = ("float-vs-exact", "limdd-vs-evdd", "width-scaling", "label-scaling")
PRESETS = ("quick", "full")
