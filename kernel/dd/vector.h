// A state of few qubits as a vector of integers. The twin of dd/numpy_vector.py.
#pragma once

#include <variant>
#include <vector>

#include "common/gate.h"
#include "dd/weights.h"

namespace exactdd::dd {

/// Entries (a + bω + cω² + dω³)/√2^halvings, from |0…0⟩ on. Bit s of an index is site s.
///
/// The vector and its image under √2 ↦ −√2 both have norm 1, so no integer is above √2^halvings. That bound picks the
/// type of the integers. A phase that is no power of ω, such as (3 + 4i)/5, adds a denominator and ends the bound.
class Vector {
  public:
    static constexpr int kMostQubits = 26;

    explicit Vector(int qubits);

    int qubits() const { return qubits_; }
    void apply(const Gate& gate);
    /// Makes the vector ready for the three functions below. More gates may follow.
    void finish();
    /// The entry at an index, less the factor that `scale` gives.
    Weight entry(size_t index, Weights& weights) const;
    Element<Integer> scale() const;
    /// The distinct ⟨φ|P|φ⟩ over the strings P of I, X, Y and Z, or none if they might not fit 64 bits.
    std::vector<Element<int64_t>> pauli_spectrum() const;

  private:
    template <class Int>
    using Entries = Array<Coefficients<Int>>;

    void apply_waiting_phases(size_t sites);
    /// Divides the entries by √2 for as long as they stay integers.
    void cancel();
    void make_room();
    void multiply(const Element<Integer>& phase, size_t sites);

    int qubits_;
    size_t halvings_ = 0;
    Integer denominator_{1};
    size_t reach_ = 0;  ///< The sites that can be 1, as bits. The entries at all other indices are zero.
    /// Phases on one site wait until a gate changes that site, so that all of them take one pass over the entries.
    std::array<unsigned, kMostQubits> waiting_eighths_{};
    std::variant<Entries<int32_t>, Entries<int64_t>, Entries<Integer>> entries_;
};

}  // namespace exactdd::dd
