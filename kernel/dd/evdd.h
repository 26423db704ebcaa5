// The EVDD: one node for all vectors that are equal up to a factor. The twin of dd/evdd.py.
#pragma once

#include "dd/engine.h"

namespace exactdd::dd {

struct NothingMore {};

template <class Numbers>
class EvddOver : public Tables<NoMask, NothingMore, Numbers> {
    using Shared = Tables<NoMask, NothingMore, Numbers>;

  public:
    static constexpr bool kPauliLabels = false;
    using Shared::Shared;
    using Shared::weights;
    using typename Shared::Edge;
    using typename Shared::Halves;
    using typename Shared::Node;

    Edge make_edge(const Edge& low, const Edge& high) {
        if (low.weight) {
            const Weight ratio = high.weight ? weights.divide(high.weight, low.weight) : 0;
            Node edges{.low = low.node, .high = high.node, .weight = ratio, .low_weight = kOne};
            Weight weight = low.weight;
            this->normalise(weight, edges);
            return {weight, node(edges)};
        }
        return high.weight ? Edge{high.weight, node({.high = high.node, .weight = kOne})} : Edge{};
    }

    Halves follow(Weight weight, NoMask /*pauli*/, NodeId id) {
        const Node& node = (*this)[id];
        if (weight == kOne) return {node.low_edge(), node.high_edge()};
        return {relabel(weight, {}, node.low_edge()), relabel(weight, {}, node.high_edge())};
    }

    [[gnu::always_inline]] Edge relabel(Weight weight, NoMask /*pauli*/, const Edge& edge) {
        if (edge.weight == kOne) return {weight, edge.node};
        return edge.weight ? Edge{weights.multiply(weight, edge.weight), edge.node} : Edge{};
    }

    Factored<NoMask> factor(const Edge& first, const Edge& second) {
        return {first.weight, weights.divide(second.weight, first.weight)};
    }

    Edge root_edge(const Edge& edge) { return {weights.interned(edge.weight), edge.node}; }
    size_t load() const { return this->node_count() + weights.count(); }
    size_t bytes() const { return this->node_bytes() + weights.bytes(); }
    void collect() { this->collect_nodes(); }

  protected:
    [[gnu::always_inline]] NodeId node(const Node& edges) { return this->find_or_add(edges); }
};

using Evdd = EvddOver<Weights>;

}  // namespace exactdd::dd
