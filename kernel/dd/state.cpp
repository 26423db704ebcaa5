#include "dd/state.h"

#include <stdexcept>

#include "dd/evdd.h"
#include "dd/gates.h"
#include "dd/limdd.h"
#include "dd/measurement.h"
#include "dd/subproblems.h"

namespace exactdd::dd {
namespace {

template <class Dd>
class StateOf;

template <class Dd>
class EngineOf final : public Engine {
    using Mask = typename Dd::Mask;
    using Edge = typename Dd::Edge;

  public:
    explicit EngineOf(std::unique_ptr<Budget> limits) : Engine(std::move(limits)), dd(*budget) {}

    Dd dd;

    bool has_pauli_labels() const override { return Dd::kPauliLabels; }
    int capacity() const override {
        return Dd::kPauliLabels ? int(std::min<size_t>(Mask::kSites, kMostQubits)) : kMostQubits;
    }
    Weights& weights() override { return dd.weights; }
    uint64_t calls() const override { return dd.calls; }
    size_t load() const override { return dd.load(); }
    size_t bytes() const override { return dd.bytes(); }

    void collect() override {
        dd.collect();
        collect_at_ = std::max(kLeastLoadToCollect, (dd.load() < kLargeLoad ? 4 : 2) * dd.load());
    }

    /// Between gates: checks the budget, and collects if the tables have grown. Only roots live on.
    void end_step(const typename Dd::Root& root) {
        dd.weights.drop_loose();
        dd.check_size(root.edge);
        if (dd.load() > collect_at_) collect();
        dd.spend(kWorkOfAStep);
    }

    [[gnu::noinline]] StatePtr hold(const Edge& edge, int qubits) {
        auto state = std::make_unique<StateOf<Dd>>(*this, dd.root_edge(edge), qubits);
        end_step(state->held);
        return state;
    }

    StatePtr build(const std::vector<Layer>& layers, const std::function<Weight(size_t)>& entry,
                   const Element<Integer>& scale) override {
        const size_t entries = size_t{1} << std::ranges::count_if(layers, &Layer::free);
        const Edge edge = join(layers, 0, entries, entry);
        const Weight factor = dd.weights.intern(scale);
        return hold(factor ? dd.relabel(factor, {}, edge) : Edge{}, int(layers.size()));
    }

    StatePtr rebuilt(const State& source) override {
        const Listing listing = source.listing();
        std::vector<Edge> images(listing.nodes.size() + 1, Edge{kOne});
        const auto image = [&](const exactdd::dd::Edge<WideMask>& edge) {
            if (!edge.weight) return Edge{};
            const Weight weight =
                is_phase(edge.weight) ? edge.weight : dd.weights.intern(source.engine->weights().value(edge.weight));
            return dd.relabel(weight, Mask(edge.pauli.words()), images[edge.node]);
        };
        for (size_t place = listing.nodes.size(); place-- > 0;) {
            images[place] = dd.make_edge(image(listing.nodes[place].low), image(listing.nodes[place].high));
        }
        return hold(image(listing.root), source.qubits);
    }

  private:
    /// A node with wide masks is looked up in five tables. Together they should stay in the processor's cache.
    static constexpr size_t kLeastLoadToCollect = std::is_same_v<Mask, WideMask> ? 10'000 : 40'000;
    static constexpr size_t kLargeLoad = 4'000'000;  // Past this, memory matters more than the time to collect.
    static constexpr int64_t kWorkOfAStep = 4;
    static constexpr size_t kEntriesAtOnce = 1 << 12;

    /// The vector that the layers make of `count` entries from `start` on. It recurs only at the free layers.
    Edge join(std::span<const Layer> layers, size_t start, size_t count, const std::function<Weight(size_t)>& entry) {
        size_t done = layers.size();
        while (done > 0 && !layers[done - 1].free) --done;
        Edge edge = done == 0 ? Edge{entry(start)} : join(layers.first(done - 1), start, count / 2, entry);
        if (done > 0) {
            if (count / 2 >= kEntriesAtOnce) {  // Each edge that waits further up came this way too, so none is loose.
                edge.weight = dd.weights.interned(edge.weight);
                dd.weights.drop_loose();
            }
            edge = dd.make_edge(edge, join(layers.first(done - 1), start + count / 2, count / 2, entry));
        }
        for (const Layer& layer : layers.subspan(done))
            edge = on_top(layer, edge, __builtin_parityll(start & layer.depends_on));
        return edge;
    }

    Edge on_top(const Layer& layer, const Edge& below, bool odd) {
        if (!layer.flipped) return layer.bit != odd ? dd.make_edge({}, below) : dd.make_edge(below, {});
        const Edge other =
            dd.relabel(rotate(kOne, layer.flipped->eighths + 4 * odd), Mask(layer.flipped->mask.words()), below);
        return layer.bit ? dd.make_edge(other, below) : dd.make_edge(below, other);
    }

    size_t collect_at_ = kLeastLoadToCollect;
};

template <class Dd>
class StateOf final : public State {
    using Mask = typename Dd::Mask;
    using Edge = typename Dd::Edge;

  public:
    StateOf(EngineOf<Dd>& owner, Edge edge, int sites)
        : State(owner.shared_from_this(), sites), held(owner.dd, std::move(edge)), owner_(owner), dd_(owner.dd) {}

    typename Dd::Root held;

    StatePtr after(const std::function<bool(Gate&)>& next) const override {
        auto state = std::make_unique<StateOf>(owner_, held.edge, qubits);
        for (Gate gate; next(gate);) {
            state->held.edge = dd_.root_edge(apply_gate(dd_, state->held.edge, gate));
            owner_.end_step(state->held);
        }
        return state;
    }

    StatePtr swept([[maybe_unused]] const SweepPlan& plan) const override {
        if constexpr (Dd::kPauliLabels) {
            throw std::invalid_argument("only an EVDD is swept");
        } else {
            try {
                return owner_.hold(dd_.with_enough_stack([&] { return sweep(dd_, held.edge, plan); }), qubits);
            } catch (const Wasteful&) {
                return nullptr;
            }
        }
    }

    StatePtr times(const Element<Integer>& factor, const Pauli<WideMask>& pauli) const override {
        const Weight weight = dd_.weights.intern(factor);
        const Edge edge =
            weight ? dd_.relabel(rotate(weight, pauli.eighths), Mask(pauli.mask.words()), held.edge) : Edge{};
        return std::make_unique<StateOf>(owner_, dd_.root_edge(edge), qubits);
    }

    StatePtr plus(const State& other) const override {
        const Edge& term = static_cast<const StateOf&>(other).held.edge;
        return owner_.hold(dd_.with_enough_stack([&] { return Addition<Dd>(dd_).add(held.edge, term); }), qubits);
    }

    StatePtr projected(int site, bool outcome) const override {
        const Edge part = dd_.with_enough_stack(
            [&] { return Selection<Dd>(dd_, std::span(&site, 1)).select({}, held.edge, outcome); });
        return owner_.hold(part, qubits);
    }

    exactdd::dd::Edge<WideMask> root() const override {
        return {held.edge.weight, held.edge.node, WideMask(held.edge.pauli.words())};
    }

    Shape shape() const override {
        const Levels& levels = dd_.levels(held.edge.node);
        Shape shape{levels.widths};
        for (const NodeId id : levels.nodes) shape.compact_nodes += dd_[id].low_edge() != dd_[id].high_edge();
        return shape;
    }

    Sizes sizes() const override {
        Weights::Size most = dd_.weights.size(kOne);
        const auto& [nodes, widths] = dd_.levels(held.edge.node);
        for (const NodeId id : nodes) {
            const Weights::Size size = dd_.weights.size(dd_[id].weight);
            most = {std::max(most.level, size.level), std::max(most.bits, size.bits),
                    std::max(most.height, size.height)};
        }
        Sizes sizes{widths, most.level, most.bits, most.height,
                    dd_.weights.size(dd_.weights.interned(dd_.weights.abs_squared(held.edge.weight))).level};
        for (const NodeId id : nodes) {
            const Weight weight = dd_[id].weight;
            if (!dd_.weights.is_small(weight) && dd_.weights.size(weight).level == most.level) {
                sizes.height = std::max(sizes.height, PartSizes(dd_.weights.value(weight)).height);
            }
        }
        return sizes;
    }

    std::vector<Weight> labels() const override {
        std::vector<Weight> labels{kOne};
        for (const NodeId id : dd_.levels(held.edge.node).nodes) {
            if (dd_[id].weight) labels.push_back(rotate(dd_[id].weight, -dd_[id].pauli.hermitian_eighths()));
        }
        std::sort(labels.begin(), labels.end());
        labels.erase(std::unique(labels.begin(), labels.end()), labels.end());
        return labels;
    }

    Listing listing() const override {
        const Array<NodeId>& nodes = dd_.levels(held.edge.node).nodes;
        const auto listed = [&](const Edge& edge) -> exactdd::dd::Edge<WideMask> {
            return {edge.weight, edge.node == kTerminal ? NodeId(nodes.size()) : dd_[edge.node].place,
                    WideMask(edge.pauli.words())};
        };
        Listing listing{listed(held.edge), {}};
        for (const NodeId id : nodes)
            listing.nodes.push_back({listed(dd_[id].low_edge()), listed(dd_[id].high_edge()), generators(id)});
        return listing;
    }

    std::vector<Split> splits() const override {
        std::vector<Split> splits;
        for (const NodeId id : dd_.levels(held.edge.node).nodes) {
            const NodeId low = dd_[id].low;
            const NodeId high = dd_[id].weight ? dd_[id].high : low;
            const std::pair<uint32_t, uint32_t> children = std::minmax(generators(low), generators(high));
            splits.push_back({generators(id), children.first, children.second, low == high});
        }
        return splits;
    }

    size_t subproblems(const Gate& gate) const override {
        const size_t count = count_subproblems(dd_, held.edge.node, gate);
        owner_.end_step(held);
        return count;
    }

    std::pair<WideMask, std::vector<Pauli<WideMask>>> group() const override {
        std::pair<WideMask, std::vector<Pauli<WideMask>>> found;
        if constexpr (Dd::kPauliLabels) {
            const GroupId group = dd_.group(held.edge.node);
            found.first = WideMask(dd_.groups.fixed(group).words());
            dd_.groups.for_each_row(
                group, [&](const auto& row) { found.second.push_back(row.pauli().template as<WideMask>()); });
        }
        return found;
    }

    uint32_t generators() const override { return generators(held.edge.node); }

    Weight amplitude(const std::vector<bool>& bits) const override {
        Edge edge = held.edge;
        for (const bool bit : bits) {
            if (!edge.weight) break;
            const auto halves = dd_.follow(edge.weight, edge.pauli, edge.node);
            edge = bit ? halves.high : halves.low;
        }
        return edge.weight;
    }

    Array<Weight> amplitudes() const override {
        Array<Weight> entries(size_t{1} << qubits);
        expand(held.edge, entries);
        return entries;
    }

    Weight squared_norm() const override { return Masses<Dd>(dd_, held.edge).squared_norm(); }
    Weight probability(int site, bool outcome) const override {
        return Masses<Dd>(dd_, held.edge).probability(site, outcome);
    }

  private:
    uint32_t generators([[maybe_unused]] NodeId node) const {
        if constexpr (Dd::kPauliLabels) return dd_.groups.generators(dd_.group(node));
        return 0;
    }

    [[gnu::noinline]] void expand(const Edge& edge, std::span<Weight> entries) const {
        if (!edge.weight || entries.size() == 1) {
            entries[0] = edge.weight;
            return;
        }
        const auto halves = dd_.follow(edge.weight, edge.pauli, edge.node);
        expand(halves.low, entries.first(entries.size() / 2));
        expand(halves.high, entries.last(entries.size() / 2));
    }

    EngineOf<Dd>& owner_;
    Dd& dd_;
};

template <class Dd>
std::shared_ptr<Engine> engine_of(std::unique_ptr<Budget> budget) {
    return std::make_shared<EngineOf<Dd>>(std::move(budget));
}

}  // namespace

std::shared_ptr<Engine> Engine::make(bool limdd, int qubits, std::unique_ptr<Budget> budget) {
    if (!limdd) return engine_of<Evdd>(std::move(budget));
    if (size_t(qubits) <= FixedMask<1>::kSites) return engine_of<Limdd<FixedMask<1>>>(std::move(budget));
    if (size_t(qubits) <= FixedMask<4>::kSites) return engine_of<Limdd<FixedMask<4>>>(std::move(budget));
    return engine_of<Limdd<WideMask>>(std::move(budget));
}

}  // namespace exactdd::dd
