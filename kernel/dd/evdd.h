// The EVDD: one node for all vectors that are equal up to a factor. The twin of dd/evdd.py.
#pragma once

#include "dd/engine.h"

namespace exactdd::dd {

struct NothingMore {};

class Evdd : public Tables<NoMask, NothingMore> {
  public:
    static constexpr bool kPauliLabels = false;
    using Tables::Tables;

    Edge make_edge(const Edge& low, const Edge& high) {
        if (low.weight) {
            const Weight ratio = high.weight ? weights.divide(high.weight, low.weight) : 0;
            return {low.weight, node({.low = low.node, .high = high.node, .weight = ratio, .low_weight = kOne})};
        }
        return high.weight ? Edge{high.weight, node({.high = high.node, .weight = kOne})} : Edge{};
    }

    Halves follow(Weight weight, NoMask /*pauli*/, NodeId id) {
        const Node& node = (*this)[id];
        if (weight == kOne) return {node.low_edge(), node.high_edge()};
        return {relabel(weight, {}, node.low_edge()), relabel(weight, {}, node.high_edge())};
    }

    Edge relabel(Weight weight, NoMask /*pauli*/, const Edge& edge) {
        if (edge.weight == kOne) return {weight, edge.node};
        return edge.weight ? Edge{weights.multiply(weight, edge.weight), edge.node} : Edge{};
    }

    Factored<NoMask> factor(const Edge& first, const Edge& second) {
        return {first.weight, weights.divide(second.weight, first.weight)};
    }

    Edge root_edge(const Edge& edge) { return {weights.interned(edge.weight), edge.node}; }
    size_t load() const { return node_count() + weights.count(); }
    size_t bytes() const { return node_bytes() + weights.bytes(); }
    void collect() { collect_nodes(); }

  private:
    NodeId node(const Node& edges) {
        return find_or_add(edges, [](const Node& /*node*/) { return NothingMore{}; });
    }
};

}  // namespace exactdd::dd
