// Gates, and each in terms of a few: the twin of circuit/gates.py and circuit/lowering.py.
#pragma once

#include <memory>

#include "common/field.h"
#include "common/small_vector.h"

namespace exactdd {

/// In the order of `Base` in circuit/gates.py.
enum class Base { kX, kY, kH, kSx, kSxdg, kSwap, kPhase };

/// A base operation on the last site, or the last two for a swap, controlled by the sites before.
struct Gate {
    Base base = Base::kX;
    SmallVector<int, 4> sites;
    unsigned eighths = 0;  ///< The phase of a diagonal gate as a power of ω, unless it has `other_phase`.
    std::shared_ptr<const Element<Integer>> other_phase = nullptr;

    int target() const { return sites.back(); }
    int top() const { return *std::max_element(sites.begin(), sites.end()); }

    bool is_clifford() const {
        switch (base) {
            case Base::kX:
            case Base::kY:
            case Base::kSwap:
                return sites.size() <= 2;
            case Base::kPhase:
                return !other_phase &&
                       (sites.size() == 1 ? eighths != 0 && eighths % 2 == 0 : sites.size() == 2 && eighths == 4);
            default:
                return sites.size() == 1;
        }
    }
};

/// Calls `apply` on each part of a gate in turn. The parts are H, SWAP, X with any controls, and diagonal gates.
template <class Apply>
void for_each_part(const Gate& gate, Apply&& apply) {
    const auto h = [&] { apply(Gate{Base::kH, {gate.target()}}); };
    const auto phase = [&](unsigned eighths) { apply(Gate{Base::kPhase, {gate.target()}, eighths}); };
    const auto flip = [&] { apply(Gate{Base::kX, gate.sites}); };
    if (gate.base == Base::kY) {
        phase(6), flip(), phase(2);
    } else if (gate.base == Base::kH && gate.sites.size() > 1) {
        phase(2), h(), phase(1), flip(), phase(7), h(), phase(6);
    } else if (gate.base == Base::kSx || gate.base == Base::kSxdg) {
        h(), phase(gate.base == Base::kSx ? 2 : 6), h();
    } else if (gate.base == Base::kSwap && gate.sites.size() > 2) {
        const Gate mix{Base::kX, {gate.sites[2], gate.sites[1]}};
        apply(mix), flip(), apply(mix);
    } else {
        apply(gate);
    }
}

/// The same, but an X with several controls is a diagonal gate between two H: just what `lower` gives.
template <class Apply>
void lower(const Gate& gate, Apply&& apply) {
    for_each_part(gate, [&](const Gate& part) {
        if (part.base != Base::kX || part.sites.size() <= 2) return apply(part);
        const Gate h{Base::kH, {part.target()}};
        apply(h), apply(Gate{Base::kPhase, part.sites, 4}), apply(h);
    });
}

}  // namespace exactdd
