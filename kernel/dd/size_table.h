// What claims read of a diagram, after each gate of a circuit, in one call. Its twin is the loop over cases in
// checking/measuring.py, which asks a witness for the same things one by one.
#pragma once

#include <nanobind/nanobind.h>

#include "dd/state.h"

namespace exactdd::dd {

/// One of a state's numbers, as an element of algebra/field.py.
nanobind::tuple to_python_element(const State& state, Weight weight);
nanobind::tuple to_python_split(const Split& split);

/// Adds the methods `tabulate`, `generator_losses` and `nullities` to the class of states.
void bind_size_table(nanobind::class_<State>& state);

}  // namespace exactdd::dd
