#include "dd/size_table.h"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/unique_ptr.h>

#include <numeric>
#include <set>
#include <string_view>

#include "common/python.h"
#include "dd/python_budget.h"

namespace exactdd::dd {
namespace {

/// The twin of `greatest_losses` in witnesses/facts.py. A wide LIMDD has too many splits to hand over.
nb::tuple generator_losses(const State& state) {
    std::array<std::optional<int>, 2> most;
    for (const auto& [generators, fewer, more, one_child] : state.splits()) {
        std::optional<int>& held = most[one_child ? 0 : 1];
        held = std::max<std::optional<int>>(held, int(generators) - int(fewer));
    }
    return nb::make_tuple(most[0], most[1]);
}

/// The twin of `State.nullities` in dd/state.py.
nb::tuple nullities(const State& state) {
    const auto [fixed, rows] = state.group();
    int on_one_qubit = fixed.count();
    int z_stabilizers = on_one_qubit;
    for (const Pauli<WideMask>& row : rows) {
        const int top = row.mask.top();
        if (row.mask.next(0) / 2 != top / 2) continue;
        ++on_one_qubit;
        z_stabilizers += top == z_bit(top / 2);
    }
    return nb::make_tuple(state.qubits - int(state.generators()), state.qubits - on_one_qubit, z_stabilizers);
}

/// One case of a table: a state, and the gate that made it from the state before. The first case has neither of those.
class Case {
  public:
    Case(const State& now, const State* before, const Gate* gate, bool with_labels)
        : state_(now),
          before_(before),
          gate_(gate),
          sizes_(with_labels ? now.sizes() : Sizes{now.shape().widths, 0, 0, {}, 0}) {}

    size_t node_count() const { return std::accumulate(sizes_.widths.begin(), sizes_.widths.end(), size_t{0}); }

    /// Whether the gate leaves the top qubit's probabilities as they were. The twin of `_may_flip`, in
    /// witnesses/engines.py: on long numbers, a probability costs more than a gate does.
    bool keeps_top_qubit() const { return gate_ && (gate_->base == Base::kPhase || gate_->top() != state_.qubits - 1); }

    // Each of these gives the next value of the column of its name.
    nb::object nullity() const { return nb::int_(state_.qubits - int(state_.generators())); }
    nb::object width() const { return nb::int_(std::ranges::max(sizes_.widths)); }
    nb::object nodes() const { return nb::int_(node_count()); }
    nb::object label_level() const { return nb::int_(sizes_.level); }
    nb::object label_bits() const { return nb::int_(sizes_.bits); }
    nb::object root_level() const { return nb::int_(sizes_.root_level); }
    nb::object root_squared() const { return number(weights().abs_squared(state_.root().weight)); }
    nb::object top_probability() const { return number(state_.probability(state_.qubits - 1, false)); }
    nb::object calls() const { return nb::int_(before_ ? before_->subproblems(*gate_) : 0); }
    nb::object losses() const { return generator_losses(state_); }

    nb::object node_splits() const {
        const std::vector<Split> splits = state_.splits();
        return checked(PyFrozenSet_New(to_list(std::set(splits.begin(), splits.end()), to_python_split).ptr()));
    }

    nb::object nullity_after_measuring() const {
        int most = 0;
        for (const bool outcome : {false, true}) {
            const StatePtr part = state_.projected(state_.qubits - 1, outcome);
            if (part->root().weight != 0) most = std::max(most, state_.qubits - int(part->generators()));
        }
        return nb::int_(most);
    }

    /// The twin of `_record` in witnesses/engines.py.
    nb::object growth() const {
        if (before_) state_.probability(state_.qubits - 1, false);
        const std::vector<uint32_t> made = weights().take_growth();
        nb::list pairs;
        for (size_t given = 0; before_ && given < made.size(); ++given) {
            if (made[given] != 0) pairs.append(nb::make_tuple(given, made[given]));
        }
        return nb::tuple(pairs);
    }

  private:
    Weights& weights() const { return state_.engine->weights(); }
    nb::object number(Weight weight) const { return to_python_element(state_, weight); }

    const State& state_;
    const State* before_;
    const Gate* gate_;
    Sizes sizes_;
};

/// What a column holds.
struct Measure {
    std::string_view name;
    nb::object (Case::*value)() const;
    bool reads_labels = false;
    bool (Case::*is_unchanged)() const = nullptr;
};

constexpr auto kMeasures = std::to_array<Measure>({
    {"nullity", &Case::nullity},
    {"width", &Case::width},
    {"nodes", &Case::nodes},
    {"label_level", &Case::label_level, true},
    {"label_bits", &Case::label_bits, true},
    {"root_level", &Case::root_level, true},
    {"root_squared", &Case::root_squared},
    {"top_probability", &Case::top_probability, false, &Case::keeps_top_qubit},
    {"calls", &Case::calls},
    {"generator_losses", &Case::losses},
    {"node_splits", &Case::node_splits},
    {"nullity_after_measuring", &Case::nullity_after_measuring},
    {"growth", &Case::growth},
});

/// The caller's lists. They are filled in place, so that the values before a gate that throws are not lost.
class Columns {
  public:
    explicit Columns(const nb::dict& by_name) {
        for (const auto [name, values] : by_name) {
            const auto* measure = std::ranges::find(kMeasures, nb::cast<nb::str>(name).c_str(), &Measure::name);
            require(measure != kMeasures.end(), "the kernel has no such column");
            columns_.emplace_back(measure, nb::cast<nb::list>(values));
            with_labels_ = with_labels_ || measure->reads_labels;
        }
    }

    /// Appends a case to each column, and returns its number of nodes.
    size_t append(const State& now, const State* before, const Gate* gate) {
        const Case next(now, before, gate, with_labels_);
        for (auto& [measure, values] : columns_) {
            const bool repeats = measure->is_unchanged && (next.*measure->is_unchanged)();
            values.append(repeats ? nb::object(values[values.size() - 1]) : (next.*measure->value)());
        }
        return next.node_count();
    }

  private:
    std::vector<std::pair<const Measure*, nb::list>> columns_;
    bool with_labels_ = false;
};

StatePtr tabulate(const State& start, nb::handle gate_set, nb::handle gates, const nb::dict& by_name,
                  size_t most_nodes) {
    require(start.root().weight != 0, "the zero vector has no sizes");
    const BudgetLock lock(static_cast<PythonBudget&>(*start.engine->budget));
    const GateReader reader(gate_set);
    Columns columns(by_name);
    StatePtr state = start.after([](Gate& /*gate*/) { return false; });
    size_t nodes = columns.append(*state, nullptr, nullptr);
    for (const nb::handle source : gates) {
        if (nodes > most_nodes) break;
        const Gate gate = reader.read(source, start.qubits);
        const StatePtr before = std::exchange(state, state->after(gate));
        nodes = columns.append(*state, before.get(), &gate);
    }
    return state;
}

template <nb::tuple (*Ask)(const State&)>
nb::tuple locked(const State& state) {
    const BudgetLock lock(static_cast<PythonBudget&>(*state.engine->budget));
    return Ask(state);
}

}  // namespace

nb::tuple to_python_element(const State& state, Weight weight) {
    const Weights& weights = state.engine->weights();
    return weights.is_small(weight) ? to_python(weights.small_value(weight)) : to_python(weights.value(weight));
}

nb::tuple to_python_split(const Split& split) { return nb::make_tuple(split[0], split[1], split[2], split[3] != 0); }

void bind_size_table(nb::class_<State>& state) {
    state.def("tabulate", tabulate)
        .def("generator_losses", locked<generator_losses>)
        .def("nullities", locked<nullities>);
}

}  // namespace exactdd::dd
