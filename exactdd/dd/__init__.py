"""The decision diagram engines: MTBDD, EVDD and LIMDD."""
