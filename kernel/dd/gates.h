// Gates on diagrams. The twin of dd/gates.py, and of Descent in dd/recursions.py.
//
// No matrix is built. A gate descends to the nodes of its top qubit, acts on their two branches, and rebuilds the nodes
// above. If that qubit is a control, the rest of the gate acts on the high branch. If it is the target, the branches
// are exchanged, scaled or added, and any controls further down select between the old branches and the new.
//
// In a LIMDD an edge's Pauli string stands between the gate and the node. A Clifford gate is moved past it by
// conjugation. Any other gate is moved past the part that commutes with it, and the rest joins the cache's key.
// docs/explanation/running-time.md counts the calls.
#pragma once

#include <memory>
#include <optional>

#include "common/gate.h"
#include "dd/recursions.h"

namespace exactdd::dd {

/// P ↦ G·P·G† for a Clifford gate, on the letters of its first and last site.
class Conjugation {
  public:
    struct Letters {
        unsigned first, last, eighths = 0;
    };

    explicit Conjugation(const Gate& gate)
        : base_(gate.base), two_sites_(gate.sites.size() == 2), eighths_(gate.eighths) {}

    /// With one site, `first` is the identity.
    Letters operator()(Letters pauli) const {
        switch (base_) {
            case Base::kH:
                return {kI, pauli.last == kX ? kZ : pauli.last == kZ ? kX : pauli.last, pauli.last == kXZ ? 4U : 0U};
            case Base::kSwap:
                return {pauli.last, pauli.first};
            case Base::kX:
                return flip(pauli);
            case Base::kY:
                return turn(flip(turn(pauli, 6)), 2);
            default:
                if (!two_sites_) return turn(pauli, eighths_);
                return {pauli.first ^ x(pauli.last), pauli.last ^ x(pauli.first), 4 * (x(pauli.first) & x(pauli.last))};
        }
    }

  private:
    static unsigned x(unsigned letter) { return letter / kX; }
    static unsigned z(unsigned letter) { return letter & kZ; }

    static Letters turn(Letters pauli, unsigned eighths) {
        return {pauli.first, eighths == 4 ? pauli.last : pauli.last ^ x(pauli.last),
                pauli.eighths + eighths * x(pauli.last)};
    }
    Letters flip(Letters pauli) const {
        if (!two_sites_) return {kI, pauli.last, pauli.eighths + 4 * z(pauli.last)};
        return {pauli.first ^ z(pauli.last), pauli.last ^ (pauli.first & kX), pauli.eighths};
    }

    Base base_;
    bool two_sites_;
    unsigned eighths_;
};

/// One gate: it acts on the two branches of every node of its top site, and rebuilds the nodes above.
template <class Dd>
class Operator {
    using Mask = typename Dd::Mask;
    using Edge = typename Dd::Edge;
    using Halves = typename Dd::Halves;

  public:
    /// Takes any gate but a √X and a controlled SWAP, which `apply_gate` splits up.
    Operator(Dd& dd, const Gate& gate) : Operator(dd, gate, TopOnly{}) {
        if (action_ == Action::kControl) add_operators_below(gate);
    }
    Operator(const Operator&) = delete;
    Operator& operator=(const Operator&) = delete;
    /// A gate may have thousands of controls, each with its operator, so their chain is made and undone in loops.
    ~Operator() {
        while (inner_) inner_ = std::move(inner_->inner_);
    }

    Edge apply(const Edge& edge) { return action_ == Action::kRelabel ? relabelled(edge) : descend(edge); }

  private:
    enum class Action { kRelabel, kTarget, kControl, kSwap };
    struct TopOnly {};

    [[gnu::noinline]] Operator(Dd& dd, const Gate& gate, TopOnly /*tag*/)
        : dd_(dd), base_(gate.base), top_(gate.top()), first_(gate.sites[0]), last_(gate.target()), addition_(dd) {
        const bool pauli =
            base_ == Base::kX || base_ == Base::kY || (base_ == Base::kPhase && !gate.other_phase && gate.eighths == 4);
        if (Dd::kPauliLabels && pauli && gate.sites.size() == 1) {
            action_ = Action::kRelabel;
            return;
        }
        if (base_ == Base::kSwap) {
            action_ = Action::kSwap;
            const int other = std::min(first_, last_);
            inner_ = std::make_unique<Operator>(dd, Gate{Base::kX, {other}});
            selection_.emplace(dd, std::span(&other, 1));
        } else if (gate.sites.size() > 1 && (base_ == Base::kPhase || top_ != last_)) {
            action_ = Action::kControl;
        } else {
            if (gate.sites.size() > 1) selection_.emplace(dd, std::span(gate.sites.data(), gate.sites.size() - 1));
            if (base_ == Base::kH) factor_ = dd.weights.intern(Element<int64_t>{{0, 1, 0, -1}, 2});
            if (base_ == Base::kPhase)
                factor_ = gate.other_phase ? dd.weights.intern(*gate.other_phase) : rotate(kOne, gate.eighths);
        }
        if constexpr (Dd::kPauliLabels) {
            // Z commutes with a control and with a diagonal gate; X commutes with the target of a controlled X.
            for (const int site : gate.sites) {
                const bool control = base_ == Base::kPhase || (site != last_ && base_ != Base::kSwap);
                blocked_.flip_letter(site, control ? kX : base_ == Base::kX ? kZ : kXZ);
            }
            if (gate.is_clifford()) conjugation_.emplace(gate);
        }
    }

    /// Below each control on top comes the operator of the gate without that control.
    [[gnu::noinline]] void add_operators_below(Gate rest) {
        for (Operator* above = this; above->action_ == Action::kControl; above = above->inner_.get()) {
            int* sites = rest.sites.data();
            rest.sites.resize(std::remove(sites, sites + rest.sites.size(), above->top_) - sites);
            above->inner_.reset(new Operator(dd_, rest, TopOnly{}));
        }
    }

    /// A Pauli gate on a LIMDD changes only the label.
    [[gnu::noinline]] Edge relabelled(const Edge& edge) {
        Mask pauli;
        pauli.flip_letter(top_, base_ == Base::kX ? kX : base_ == Base::kY ? kXZ : kZ);
        return dd_.relabel(rotate(kOne, base_ == Base::kY ? 2 : 0), pauli, edge);
    }

    /// A node, with the part of its label that a gate which is no Clifford cannot be moved past.
    struct Labelled {
        NodeId node;
        Mask kept;

        uint64_t hash() const { return kept.hash(mix(0, node)); }
        bool operator==(const Labelled&) const = default;
    };

    [[gnu::always_inline]] Edge descend(Edge edge) {
        if (!edge.weight) return edge;
        Mask kept = edge.pauli & blocked_;
        if (kept.any()) {
            edge.pauli ^= kept;
            edge.weight = rotate(edge.weight, product_sign(edge.pauli, kept));
            if (conjugation_) carry_across(*conjugation_, edge, std::exchange(kept, {}));
        }
        const Edge image = kept.any() ? labelled_.get({edge.node, kept}, [&] { return rebuild(edge.node, kept); })
                                      : image_of(edge.node);
        return edge.weight == kOne && !edge.pauli.any() ? image : dd_.relabel(edge.weight, edge.pauli, image);
    }

    [[gnu::noinline]] void carry_across(const Conjugation& conjugate, Edge& edge, const Mask& kept) const {
        const auto letters = conjugate({first_ == last_ ? kI : kept.letter(first_), kept.letter(last_)});
        Mask image;
        image.flip_letter(first_, letters.first);
        image.flip_letter(last_, letters.last);
        edge.weight = rotate(edge.weight, letters.eighths + product_sign(edge.pauli, image));
        edge.pauli ^= image;
    }

    /// The gate's image of a node, cached. The operators of one gate work on different levels, so they share one list.
    [[gnu::always_inline]] Edge image_of(NodeId node) {
        const uint32_t place = dd_[node].place;
        if (place < dd_.images.size() && dd_.images[place].node == node) return dd_.images[place].edge;
        Edge image = rebuild(node, {});
        dd_[node].place = dd_.images.size();
        dd_.images.push_back({node, image});
        return image;
    }

    [[gnu::noinline]] Edge rebuild(NodeId node, const Mask& kept) {
        dd_.count_call(dd_[node].height);
        __builtin_prefetch(&dd_[dd_[node].high]);
        const Halves before =
            kept.any() ? dd_.follow(kOne, kept, node) : Halves{dd_[node].low_edge(), dd_[node].high_edge()};
        const Halves after = dd_[node].height != top_ + 1  ? Halves{descend(before.low), descend(before.high)}
                             : action_ == Action::kControl ? Halves{before.low, inner_->apply(before.high)}
                                                           : act(before);
        return after == before ? Edge{kOne, node, kept} : dd_.make_edge(after.low, after.high);
    }

    [[gnu::noinline]] Halves act(const Halves& before) {
        const auto& [low, high] = before;
        if (!selection_) return act_on_target(low, high);
        Selection<Dd>& selection = *selection_;
        if (action_ == Action::kSwap) {  // The quarters 01 and 10 change places.
            return {selection.select(low, inner_->apply(high), true),
                    selection.select(high, inner_->apply(low), false)};
        }
        const Halves after = act_on_target(low, high);
        return {selection.select(low, after.low, true), selection.select(high, after.high, true)};
    }

    [[gnu::noinline]] Halves act_on_target(const Edge& low, const Edge& high) {
        const auto scaled = [&](Weight weight, const Edge& edge) { return dd_.relabel(weight, {}, edge); };
        switch (base_) {
            case Base::kX:
                return {high, low};
            case Base::kY:
                return {scaled(rotate(kOne, 6), high), scaled(rotate(kOne, 2), low)};
            case Base::kPhase:
                return {low, scaled(factor_, high)};
            default:
                return {scaled(factor_, addition_.add(low, high)),
                        scaled(factor_, addition_.add(low, scaled(rotate(kOne, 4), high)))};
        }
    }

    Dd& dd_;
    Base base_;
    Action action_ = Action::kTarget;
    int top_, first_, last_;
    Weight factor_ = kOne;  ///< The phase of a diagonal gate, or the 1/√2 of an H.
    Mask blocked_;          ///< The Pauli bits that do not commute with the gate.
    std::optional<Conjugation> conjugation_;
    std::unique_ptr<Operator> inner_;  ///< What acts on the high branch of a control, or the X in a SWAP.
    Addition<Dd> addition_;
    std::optional<Selection<Dd>> selection_;
    Memo<Labelled, Edge> labelled_;
};

template <class Dd>
typename Dd::Edge apply_gate(Dd& dd, typename Dd::Edge edge, const Gate& gate) {
    const auto apply = [&](const Gate& part) {
        edge = dd.with_enough_stack([&] {
            dd.images.clear();
            return Operator<Dd>(dd, part).apply(edge);
        });
    };
    const bool composite =
        gate.base == Base::kSx || gate.base == Base::kSxdg || (gate.base == Base::kSwap && gate.sites.size() > 2);
    composite ? lower(gate, apply) : apply(gate);
    return edge;
}

}  // namespace exactdd::dd
