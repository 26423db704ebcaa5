#include "dd/core_vector.h"

#include <stdexcept>

namespace exactdd::dd {
namespace {

/// The four integers of an entry, in one register.
using Lanes = int32_t __attribute__((vector_size(16)));

Lanes lanes_of(const Coefficients<int32_t>& x) { return std::bit_cast<Lanes>(x); }

/// Negates the lanes where `mask` is −1, and keeps those where it is 0.
Lanes negated(Lanes x, Lanes mask) { return (x ^ mask) - mask; }

template <unsigned Eighths>
Lanes turned(Lanes x) {
    static_assert(Eighths < 4);
    const Lanes moved = {x[-Eighths & 3], x[(1 - Eighths) & 3], x[(2 - Eighths) & 3], x[(3 - Eighths) & 3]};
    return negated(moved, Lanes{-int(Eighths > 0), -int(Eighths > 1), -int(Eighths > 2), 0});
}

void require_fit(const IndexPauli& pauli, int qubits) {
    if ((pauli.flips | pauli.signs) >> qubits || pauli.eighths % 2) throw std::invalid_argument("no Pauli on the core");
}

}  // namespace

CoreVector::CoreVector(int qubits, uint32_t basis, std::span<const IndexPauli> generators) : qubits_(qubits) {
    if (qubits < 0 || qubits > kMostQubits || basis >> qubits || generators.size() > size_t(qubits)) {
        throw std::invalid_argument("no such core");
    }
    for (const IndexPauli& generator : generators) require_fit(generator, qubits);
    entries_.resize(size_t{1} << qubits);
    std::array<Entry, 8> powers{};
    for (unsigned power = 0; power < 8; ++power) powers[power] = rotated(Entry{1, 0, 0, 0}, power);
    unsigned eighths = 0;
    entries_[basis] = powers[0];
    for (uint32_t step = 1; step >> generators.size() == 0; ++step) {  // A Gray code: one more factor each time.
        const IndexPauli& generator = generators[std::countr_zero(step)];
        eighths += generator.eighths + 4 * __builtin_parity(basis & generator.signs);
        basis ^= generator.flips;
        entries_[basis] = powers[eighths % 8];
    }
}

bool CoreVector::rotate(const IndexPauli& axis, unsigned eighths) {
    require_fit(axis, qubits_);
    if (eighths % 2 == 0) throw std::invalid_argument("a Clifford is no rotation of the core");
    if (bits_ - twos_ + 2 > 30) return false;
    const bool back = eighths % 8 >= 4;
    if (axis.eighths % 4 == 0) {
        eighths % 4 == 1 ? rotate_by<0, 1>(axis, back) : rotate_by<0, 3>(axis, back);
    } else {
        eighths % 4 == 1 ? rotate_by<2, 1>(axis, back) : rotate_by<2, 3>(axis, back);
    }
    return true;
}

/// v ↦ (v + Pv) + phase·(v − Pv), on the two entries that P exchanges at once.
template <unsigned AxisEighths, unsigned Eighths>
void CoreVector::rotate_by(const IndexPauli& axis, bool negated_turn) {
    const uint32_t flips = axis.flips;
    const uint32_t signs = axis.signs;
    const int negative = axis.eighths % 8 >= 4;
    const int twos = twos_;
    const Lanes turn_sign = Lanes{} - int(negated_turn);
    const uint32_t free = (entries_.size() - 1) ^ std::bit_floor(flips);
    Entry* entries = entries_.data();
    Lanes low_bits{};
    Lanes high_bits{};
    uint32_t index = 0;
    do {
        const Lanes sign = Lanes{} - (__builtin_parity((index ^ flips) & signs) ^ negative);
        const Lanes own = lanes_of(entries[index]) >> twos;
        const Lanes image = negated(turned<AxisEighths>(lanes_of(entries[index ^ flips]) >> twos), sign);
        const Lanes minus = negated(turned<Eighths>(own - image), turn_sign);
        const Lanes first = own + image + minus;
        const Lanes second = negated(turned<AxisEighths>(own + image - minus), AxisEighths ? ~sign : sign);
        entries[index ^ flips] = std::bit_cast<Entry>(second);
        entries[index] = std::bit_cast<Entry>(first);
        low_bits |= first | second;
        high_bits |= (first ^ first >> 31) | (second ^ second >> 31);
        index = (index - free) & free;
    } while (index != 0);
    halvings_ += 1 - twos;
    twos_ = std::countr_zero(uint32_t(low_bits[0] | low_bits[1] | low_bits[2] | low_bits[3]));
    bits_ = bit_length(int64_t{high_bits[0] | high_bits[1] | high_bits[2] | high_bits[3]});
}

}  // namespace exactdd::dd
