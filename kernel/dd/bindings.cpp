// exactdd._kernel.dd. Its stub says what each function means, and dd/kernel_engine.py is its one caller.
#include <nanobind/nanobind.h>
#include <nanobind/stl/unique_ptr.h>

#include <set>
#include <unordered_map>

#include "common/dense_vector.h"
#include "common/python.h"
#include "dd/python_budget.h"
#include "dd/size_table.h"
#include "dd/state.h"

namespace exactdd::dd {
namespace {

constexpr int kMostSpectrumQubits = 10;

PythonBudget& budget_of(const Engine& engine) { return static_cast<PythonBudget&>(*engine.budget); }

/// Holds an engine for one thread.
struct EngineLock : BudgetLock {
    explicit EngineLock(const Engine& engine) : BudgetLock(budget_of(engine)) {}
    explicit EngineLock(const State& state) : EngineLock(*state.engine) {}
};

/// The Python object for an engine. Its states keep the engine itself alive.
struct EngineHandle {
    std::shared_ptr<Engine> engine;

    void require_room(size_t qubits) const {
        require(qubits <= size_t(engine->capacity()), "too many qubits for these tables");
    }
};

/// Converts each distinct weight once.
class Numbers {
  public:
    Numbers(const State& state, nb::handle convert) : state_(state), convert_(convert) {}

    nb::object operator()(Weight weight) {
        nb::object& number = known_[weight];
        if (!number.is_valid()) number = convert_(to_python_element(state_, weight));
        return number;
    }

  private:
    const State& state_;
    nb::handle convert_;
    std::unordered_map<Weight, nb::object> known_;
};

nb::tuple widths_of(const std::vector<uint32_t>& widths) {
    return nb::tuple(to_list(widths, [](uint32_t width) { return width; }));
}

nb::tuple sizes_of(const State& state) {
    const Sizes sizes = state.sizes();
    return nb::make_tuple(widths_of(sizes.widths), sizes.level, sizes.bits, to_python(sizes.height), sizes.root_level);
}

int checked_site(const State& state, int site) {
    require(site >= 0 && site < state.qubits, "no such site");
    return site;
}

Pauli<WideMask> checked_pauli(const Engine& engine, nb::handle pair, size_t sites) {
    Pauli<WideMask> pauli = pauli_from(pair);
    require(pauli.mask.top() < (engine.has_pauli_labels() ? int(2 * sites) : 0), "the Pauli string does not fit");
    return pauli;
}

SweepPlan plan_from(nb::handle source, int qubits) {
    SweepPlan plan{{},
                   mask_from(source.attr("start")),
                   nb::cast<unsigned>(source.attr("eighths")),
                   nb::cast<int>(source.attr("lowest")),
                   2 * qubits,
                   nb::cast<bool>(source.attr("may_give_up"))};
    const nb::object toggles = source.attr("toggles");
    const nb::object turns = source.attr("turns");
    const nb::object endings = source.attr("endings");
    require(plan.lowest >= 0, "no such site");
    for (int index = 0; index < qubits; ++index) {
        SweepPlan::Site site{mask_from(toggles[index]), unsigned(nb::cast<int>(turns[index])), {}};
        for (const nb::handle ending : nb::object(endings[index])) {
            site.endings.push_back({nb::cast<uint16_t>(ending[0]), unsigned(nb::cast<int>(ending[1]))});
            plan.bits = std::max(plan.bits, site.endings.back().bit + 1);
        }
        plan.sites.push_back(std::move(site));
    }
    return plan;
}

std::vector<Layer> layers_from(const EngineHandle& tables, nb::handle source, int free_sites) {
    std::vector<Layer> layers;
    for (const nb::handle each : source) {
        Layer layer;
        if (!each.is_none()) {
            layer = {false, nb::cast<bool>(each[0]), std::nullopt, nb::len(each) > 2 ? nb::cast<size_t>(each[2]) : 0};
            if (!each[1].is_none()) layer.flipped = checked_pauli(*tables.engine, each[1], layers.size());
        }
        layers.push_back(std::move(layer));
    }
    tables.require_room(layers.size());
    require(std::ranges::count_if(layers, &Layer::free) == free_sites, "the layers do not fit the vector");
    return layers;
}

IndexPauli index_pauli_from(nb::handle pauli) {
    return {nb::cast<uint32_t>(pauli[0]), nb::cast<uint32_t>(pauli[1]), nb::cast<unsigned>(pauli[2])};
}

void bind_vector(nb::module_& module) {
    nb::class_<DenseVector>(module, "CoreVector")
        .def("__init__",
             [](DenseVector* self, int qubits, uint32_t basis, nb::handle source) {
                 std::vector<IndexPauli> generators;
                 for (const nb::handle each : source) generators.push_back(index_pauli_from(each));
                 new (self) DenseVector(qubits, basis, generators);
             })
        .def_prop_ro("halvings", &DenseVector::halvings)
        .def("rotate", [](DenseVector& self, nb::handle axis, unsigned eighths) {
            return self.rotate(index_pauli_from(axis), eighths);
        });
    nb::class_<Vector>(module, "Vector")
        .def(nb::init<int>())
        .def("pauli_spectrum",
             [](Vector& vector) {
                 require(vector.qubits() <= kMostSpectrumQubits, "too many qubits for a spectrum");
                 vector.finish();
                 return to_list(vector.pauli_spectrum(), [](const auto& value) { return to_python(value); });
             })
        .def("apply", [](Vector& vector, nb::handle gate_set, nb::handle gates) {
            const GateReader reader(gate_set);
            for (const nb::handle gate : gates) vector.apply(reader.read(gate, vector.qubits()));
        });
}

void bind_tables(nb::module_& module) {
    nb::class_<EngineHandle>(module, "Tables")
        .def("__init__",
             [](EngineHandle* self, bool limdd, int qubits, nb::object budget, bool recording) {
                 auto engine = Engine::make(limdd, qubits, std::make_unique<PythonBudget>(std::move(budget)));
                 if (recording) engine->weights().start_recording();
                 new (self) EngineHandle{std::move(engine)};
             })
        .def_prop_ro("capacity", [](const EngineHandle& self) { return self.engine->capacity(); })
        .def_prop_ro("calls", [](const EngineHandle& self) { return self.engine->calls(); })
        .def_prop_ro("load", [](const EngineHandle& self) { return self.engine->load(); })
        .def_prop_ro("bytes", [](const EngineHandle& self) { return self.engine->bytes(); })
        .def("set_budget",
             [](EngineHandle& self, nb::object budget) { budget_of(*self.engine).set(std::move(budget)); })
        .def("collect",
             [](EngineHandle& self) {
                 const EngineLock lock(*self.engine);
                 self.engine->collect();
             })
        .def("take_growth",
             [](EngineHandle& self) {
                 const std::vector<uint32_t> growth = self.engine->weights().take_growth();
                 nb::dict levels;
                 for (size_t given = 0; given < growth.size(); ++given) {
                     if (growth[given] != 0) levels[nb::int_(given)] = growth[given];
                 }
                 return levels;
             })
        .def("layered",
             [](EngineHandle& self, nb::handle amplitude, nb::handle source) {
                 const std::vector<Layer> layers = layers_from(self, source, 0);
                 const EngineLock lock(*self.engine);
                 return self.engine->build(layers, [](size_t /*index*/) { return kOne; }, element_from(amplitude));
             })
        .def("from_core",
             [](EngineHandle& self, const DenseVector& core, nb::handle source, nb::handle scale) {
                 const std::vector<Layer> layers = layers_from(self, source, core.qubits());
                 const EngineLock lock(*self.engine);
                 Weights& weights = self.engine->weights();
                 const auto entry = [&](size_t index) {
                     const auto [a, b, c, d] = core.entry(index);
                     return weights.keep({{a, b, c, d}, 1});
                 };
                 return self.engine->build(layers, entry, element_from(scale));
             })
        .def("from_entries",
             [](EngineHandle& self, const nb::list& entries) {
                 require(std::has_single_bit(entries.size()), "a vector has 2^n entries");
                 const EngineLock lock(*self.engine);
                 const auto entry = [&](size_t index) {
                     return self.engine->weights().intern(element_from(entries[index]));
                 };
                 return self.engine->build(std::vector<Layer>(std::countr_zero(entries.size())), entry,
                                           {{1, 0, 0, 0}, 1});
             })
        .def("from_vector",
             [](EngineHandle& self, Vector& vector, nb::handle source) {
                 const std::vector<Layer> layers = layers_from(self, source, vector.qubits());
                 const EngineLock lock(*self.engine);
                 vector.finish();
                 Weights& weights = self.engine->weights();
                 const auto entry = [&](size_t index) { return vector.entry(index, weights); };
                 return self.engine->build(layers, entry, vector.scale());
             })
        .def("rebuilt", [](EngineHandle& self, const State& source) {
            self.require_room(source.qubits);
            require(self.engine->has_pauli_labels() || !source.engine->has_pauli_labels(),
                    "an EVDD has no Pauli labels");
            const EngineLock lock(source);
            std::optional<EngineLock> own_lock;
            if (source.engine != self.engine) own_lock.emplace(*self.engine);
            return self.engine->rebuilt(source);
        });
}

void bind_operations(nb::class_<State>& state) {
    state
        .def("after",
             [](const State& self, nb::handle gate_set, nb::handle gates) {
                 const EngineLock lock(self);
                 const GateReader reader(gate_set);
                 const nb::object rest = nb::iter(gates);
                 return self.after([&](Gate& gate) {
                     const nb::object next = nb::steal(PyIter_Next(rest.ptr()));
                     if (PyErr_Occurred()) throw nb::python_error();
                     if (next.is_valid()) gate = reader.read(next, self.qubits);
                     return next.is_valid();
                 });
             })
        .def("survey",
             [](const State& self, nb::handle gate_set, nb::handle endings) {
                 const EngineLock lock(self);
                 const GateReader reader(gate_set);
                 const auto advance = [&](const StatePtr& state, nb::handle gate) {
                     return state->after(reader.read(gate, self.qubits));
                 };
                 return survey(self.after([](Gate& /*gate*/) { return false; }), endings, advance,
                               [](const StatePtr& state) { return sizes_of(*state); });
             })
        .def("swept",
             [](const State& self, nb::handle plan) {
                 const EngineLock lock(self);
                 return self.swept(plan_from(plan, self.qubits));
             })
        .def("times",
             [](const State& self, nb::handle factor, nb::handle pauli) {
                 const EngineLock lock(self);
                 return self.times(element_from(factor), checked_pauli(*self.engine, pauli, self.qubits));
             })
        .def("plus",
             [](const State& self, const State& other) {
                 require(self.engine == other.engine && self.qubits == other.qubits, "a sum needs one engine and size");
                 const EngineLock lock(self);
                 return self.plus(other);
             })
        .def("projected", [](const State& self, int site, bool outcome) {
            const EngineLock lock(self);
            return self.projected(checked_site(self, site), outcome);
        });
}

void bind_structure(nb::class_<State>& state) {
    state.def_ro("qubits", &State::qubits)
        .def_prop_ro("is_zero", [](const State& self) { return self.root().weight == 0; })
        .def("generators",
             [](const State& self) {
                 const EngineLock lock(self);
                 return self.generators();
             })
        .def("subproblems",
             [](const State& self, nb::handle gate_set, nb::handle gate) {
                 require(self.root().weight != 0, "the zero vector has no subproblems");
                 const EngineLock lock(self);
                 return self.subproblems(GateReader(gate_set).read(gate, self.qubits));
             })
        .def("identity",
             [](const State& self) {
                 const auto root = self.root();
                 return nb::make_tuple(root.weight, to_python(root.pauli.words()), root.node);
             })
        .def("root",
             [](const State& self) {
                 const auto root = self.root();
                 return nb::make_tuple(to_python_element(self, root.weight), to_python(root.pauli.words()));
             })
        .def("shape",
             [](const State& self) {
                 const EngineLock lock(self);
                 const Shape shape = self.shape();
                 return nb::make_tuple(widths_of(shape.widths), shape.compact_nodes);
             })
        .def("sizes",
             [](const State& self) {
                 const EngineLock lock(self);
                 return sizes_of(self);
             })
        .def("labels",
             [](const State& self) {
                 const EngineLock lock(self);
                 return to_list(self.labels(), [&](Weight weight) { return to_python_element(self, weight); });
             })
        .def("listing",
             [](const State& self) {
                 const EngineLock lock(self);
                 const Listing listing = self.listing();
                 const auto listed = [&](const Edge<WideMask>& edge) {
                     return nb::make_tuple(to_python_element(self, edge.weight), to_python(edge.pauli.words()),
                                           edge.node);
                 };
                 return nb::make_tuple(listed(listing.root), to_list(listing.nodes, [&](const Listing::Node& node) {
                                           return nb::make_tuple(listed(node.low), listed(node.high), node.generators);
                                       }));
             })
        .def("splits",
             [](const State& self) {
                 const EngineLock lock(self);
                 const std::vector<Split> splits = self.splits();
                 return to_list(std::set(splits.begin(), splits.end()), to_python_split);
             })
        .def("group", [](const State& self) {
            const EngineLock lock(self);
            const auto [fixed, rows] = self.group();
            return nb::make_tuple(to_python(fixed.words()),
                                  to_list(rows, [](const auto& row) { return to_python(row); }));
        });
}

void bind_numbers(nb::class_<State>& state) {
    state
        .def("root_abs_squared",
             [](const State& self) {
                 const EngineLock lock(self);
                 return to_python_element(self, self.engine->weights().abs_squared(self.root().weight));
             })
        .def("amplitude",
             [](const State& self, nb::handle source) {
                 std::vector<bool> bits;
                 for (const nb::handle bit : source) bits.push_back(nb::cast<int>(bit) != 0);
                 require(bits.size() == size_t(self.qubits), "a basis state has a bit for each qubit");
                 const EngineLock lock(self);
                 return to_python_element(self, self.amplitude(bits));
             })
        .def("amplitudes",
             [](const State& self, nb::handle convert) {
                 require(self.qubits <= Vector::kMostQubits, "too many qubits for a vector");
                 const EngineLock lock(self);
                 return to_list(self.amplitudes(), Numbers(self, convert));
             })
        .def("squared_norm",
             [](const State& self) {
                 const EngineLock lock(self);
                 return to_python_element(self, self.squared_norm());
             })
        .def("probability", [](const State& self, int site, bool outcome) {
            require(self.root().weight != 0, "the zero vector has no probabilities");
            const EngineLock lock(self);
            return to_python_element(self, self.probability(checked_site(self, site), outcome));
        });
}

}  // namespace
}  // namespace exactdd::dd

NB_MODULE(dd, module) {
    nanobind::set_leak_warnings(false);  // Diagrams that live until the interpreter ends are no fault.
    exactdd::dd::bind_vector(module);
    exactdd::dd::bind_tables(module);
    nanobind::class_<exactdd::dd::State> state(module, "State");
    exactdd::dd::bind_operations(state);
    exactdd::dd::bind_structure(state);
    exactdd::dd::bind_numbers(state);
    exactdd::dd::bind_size_table(state);
}
