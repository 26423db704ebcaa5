// The amplitudes that a state's stabilizers leave free, as a vector. dd/core_plan.py says what the numbers mean.
#pragma once

#include <span>

#include "dd/weights.h"

namespace exactdd::dd {

/// ω^eighths·X^flips·Z^signs, with masks on a vector's indices. It is Hermitian.
struct IndexPauli {
    uint32_t flips, signs;
    unsigned eighths;
};

/// Entries over Z[ω] in 32-bit integers: 16 bytes each, so that 2^27 of them fit. Their length is measured as they go.
class CoreVector {
  public:
    static constexpr int kMostQubits = 28;

    /// Π(1 + g)|basis⟩, for commuting generators with independent flips.
    CoreVector(int qubits, uint32_t basis, std::span<const IndexPauli> generators);

    int qubits() const { return qubits_; }
    /// The vector is its entries over 2 to this power.
    int halvings() const { return halvings_; }
    /// Multiplies the −1 eigenspace by an odd power of ω. Returns false, with no change, if that might overflow.
    bool rotate(const IndexPauli& axis, unsigned eighths);
    Weight entry(size_t index, Weights& weights) const {
        const auto& [a, b, c, d] = entries_[index];
        return weights.keep({{a, b, c, d}, 1});
    }

  private:
    using Entry = Coefficients<int32_t>;

    template <unsigned AxisEighths, unsigned Eighths>
    void rotate_by(const IndexPauli& axis, bool negated_turn);

    int qubits_;
    int halvings_ = 0;
    int twos_ = 0;  ///< Every integer is a multiple of 2 to this power, which the next pass takes out.
    int bits_ = 1;  ///< No integer is above 2 to this power.
    Array<Entry> entries_;
};

}  // namespace exactdd::dd
