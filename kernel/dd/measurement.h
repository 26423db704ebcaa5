// Probabilities in the computational basis. The twin of Masses in dd/measurement.py.
#pragma once

#include <array>

#include "dd/engine.h"

namespace exactdd::dd {

/// The squared norm of every node of one diagram. No other pass may run while it exists.
template <class Dd>
class Masses {
    using Edge = typename Dd::Edge;

  public:
    Masses(Dd& dd, const Edge& root)
        : dd_(dd), root_(root), nodes_(dd.levels(root.node).nodes), masses_(nodes_.size()) {
        for (size_t place = nodes_.size(); place-- > 0;) {
            const auto& node = dd[nodes_[place]];
            masses_[place] = dd.weights.add(mass(node.low_edge()), mass(node.high_edge()));
            dd.spend(1);
        }
    }

    Weight squared_norm() { return mass(root_); }

    Weight probability(int site, bool outcome) {
        Array<std::array<Weight, 2>> shares(nodes_.size());
        const auto share = [&](const Edge& edge, bool value) {
            return edge.weight ? scale(edge.weight, shares[dd_[edge.node].place][value != edge.pauli.test(x_bit(site))])
                               : 0;
        };
        for (size_t place = nodes_.size(); place-- > 0;) {
            const auto& node = dd_[nodes_[place]];
            const Edge low = node.low_edge();
            const Edge high = node.high_edge();
            if (node.height == site + 1) {
                shares[place] = {mass(low), mass(high)};
            } else if (node.height > site) {
                for (const bool value : {false, true})
                    shares[place][value] = dd_.weights.add(share(low, value), share(high, value));
            }
            dd_.spend(1);
        }
        const Weight part = share(root_, outcome);
        const Weight whole = squared_norm();
        return part ? dd_.weights.divide(part, whole) : 0;
    }

  private:
    Weight mass(const Edge& edge) {
        return scale(edge.weight, edge.node == kTerminal ? kOne : masses_[dd_[edge.node].place]);
    }
    Weight scale(Weight weight, Weight mass) {
        return weight && mass ? dd_.weights.multiply(dd_.weights.abs_squared(weight), mass) : 0;
    }

    Dd& dd_;
    Edge root_;
    const Array<NodeId>& nodes_;
    Array<Weight> masses_;
};

}  // namespace exactdd::dd
