// The table of numbers: the twin of ExactWeights and RecordingWeights in algebra/.
#pragma once

#include <vector>

#include "common/field.h"
#include "common/hashing.h"

namespace exactdd::dd {

/// 8·c + k stands for ω^k times the c-th stored number. Class 0 is zero, whose only weight is 0; class 1 is 1.
using Weight = uint32_t;
constexpr Weight kOne = 8;

constexpr uint32_t class_of(Weight weight) { return weight >> 3; }
constexpr unsigned eighths_of(Weight weight) { return weight & 7; }
constexpr Weight weight_of(uint32_t number_class, unsigned eighths) { return number_class << 3 | (eighths & 7); }
/// A nonzero weight times ω^eighths.
constexpr Weight rotate(Weight weight, unsigned eighths) { return weight_of(class_of(weight), weight + eighths); }
constexpr bool is_phase(Weight weight) { return class_of(weight) == 1; }
/// Of a weight and its negative, a LIMDD keeps the one that is not negative.
constexpr bool is_negative(Weight weight) { return eighths_of(weight) >= 4; }
constexpr Weight without_sign(Weight weight) { return is_negative(weight) ? rotate(weight, 4) : weight; }

/// Interned numbers. Each operation runs in the narrowest integers that its operands' lengths prove enough.
///
/// Most sums and products only pass through a gate, so a long one is kept *loose*: under a class of its own, with no
/// search for its equal. Two weights that differ may then be one number. Whatever a node, a root or a cache key keeps
/// is interned, as each quotient and inverse is.
class Weights {
  public:
    /// The level and the bits of a number, and its height if that fits, or else 0.
    struct Size {
        uint32_t level = 0;
        uint32_t bits = 0;
        int64_t height = 0;
    };

    Weights();

    Weight intern(const Element<int64_t>& x);
    Weight intern(const Element<Int128>& x);
    Weight intern(const Element<Integer>& x);
    Weight interned(Weight weight) { return is_loose(weight) ? intern_loose(weight) : weight; }
    /// Returns a weight for x that may be loose.
    Weight keep(const Element<int64_t>& x);
    Element<Integer> value(Weight weight) const;
    bool is_small(Weight weight) const { return stored(weight).small(); }
    Element<int64_t> small_value(Weight weight) const {
        const Element<int64_t>& x = stored(weight).x;
        return {rotated(x.c, eighths_of(weight)), x.q};
    }

    /// The operands of `multiply`, `inverse` and `divide` are not zero.
    Weight multiply(Weight first, Weight second) {
        const Weight product = is_phase(first) ? rotate(second, first)
                               : is_phase(second)
                                   ? rotate(first, second)
                                   : rotate(class_product(class_of(first), class_of(second)), first + second);
        return recorded(product, first, second);
    }
    Weight inverse(Weight weight) {
        weight = interned(weight);
        const Weight known = stored(weight).inverse;
        return recorded(rotate(known ? known : class_inverse(class_of(weight)), -weight), weight, weight);
    }
    /// Every node takes a quotient, and in a Clifford circuit each is by a phase. So that much is inlined.
    [[gnu::always_inline]] Weight divide(Weight first, Weight second) {
        if (is_phase(second) && !is_loose(first) && !recording_) return rotate(first, -second);
        return general_quotient(first, second);
    }
    Weight add(Weight first, Weight second);
    Weight abs_squared(Weight weight);
    /// Orders two interned nonzero weights by their values, never by their age.
    bool precedes(Weight first, Weight second) const;
    /// Measures an interned weight.
    Size size(Weight weight);

    /// From now on, keeps for the higher level of each operation's operands the highest level of a result.
    void start_recording() { recording_ = true; }
    /// Returns that record by level, 0 meaning none, and starts it afresh.
    std::vector<uint32_t> take_growth() { return std::exchange(growth_, {}); }

    size_t count() const { return stored_.size(); }
    size_t bytes() const { return stored_.size() * sizeof(Stored) + long_limbs_.size() * 8 + table_.bytes(); }
    /// Forgets the loose numbers, if there are many. None may be in use.
    void drop_loose() noexcept {
        if (loose_.size() > kMostIdleLoose) forget_recent();
    }
    /// Forgets each class whose entry is 0, and replaces each other entry by the class's new number.
    void keep_only(Array<uint32_t>& classes) noexcept;

  private:
    /// With at most this many bits in each integer, a sum of four products fits 128 bits.
    static constexpr int kSmallBits = 62;
    /// Numbers this short come again and again, so it pays to intern them all.
    static constexpr int kCommonBits = 8;
    static constexpr uint32_t kFirstLoose = 1 << 28;
    static constexpr size_t kMostIdleLoose = 1 << 14;

    /// A long number has its limbs in `long_limbs_`, from x.c[0] on and x.c[1] in all.
    struct Stored {
        Element<int64_t> x;
        Weight inverse;
        uint32_t bits;

        bool small() const { return bits <= kSmallBits; }
    };

    /// Recent results. A new one replaces whatever has its place, so the memo stays within the processor's caches.
    class Recent {
      public:
        template <class Compute>
        Weight get(uint32_t first, uint32_t second, Compute compute);
        void clear() noexcept { std::fill(entries_.begin(), entries_.end(), Entry{}); }

      private:
        struct Entry {
            uint32_t first = 0, second = 0;
            Weight result = 0;
        };
        Array<Entry> entries_ = Array<Entry>(64);
        size_t misses_ = 0;
    };

    Weight recorded(Weight result, Weight first, Weight second) {
        if (recording_) [[unlikely]]
            record(result, first, second);
        return result;
    }
    [[gnu::noinline]] Weight general_quotient(Weight first, Weight second) {
        const Weight quotient = is_phase(second)                      ? rotate(interned(first), -second)
                                : class_of(first) == class_of(second) ? rotate(kOne, first - second)
                                : recording_
                                    ? multiply(first, inverse(second))
                                    : rotate(class_quotient(class_of(first), class_of(second)), first - second);
        return recorded(quotient, first, second);
    }
    void record(Weight result, Weight first, Weight second);
    Weight class_product(uint32_t first, uint32_t second);
    Weight class_inverse(uint32_t number_class);
    Weight class_quotient(uint32_t first, uint32_t second);
    template <class Use>
    Weight with_inverse(Weight weight, Use use);
    template <class Formula>
    Weight calculate(Weight first, Weight second, Formula formula);
    static bool is_loose(Weight weight) { return class_of(weight) >= kFirstLoose; }
    const Stored& stored(Weight weight) const {
        return is_loose(weight) ? loose_[class_of(weight) - kFirstLoose] : stored_[class_of(weight)];
    }
    Weight intern_loose(Weight weight);
    void forget_recent() noexcept;
    Weight intern_small(Element<int64_t> x);
    uint32_t store(uint64_t hash, const Stored& stored);
    std::span<const uint64_t> limbs_of(const Stored& stored) const {
        return {long_limbs_.data() + stored.x.c[0], size_t(stored.x.c[1])};
    }

    Array<Stored> stored_, loose_;
    Array<uint64_t> long_limbs_;  ///< For each integer, twice its length plus its sign, and then its limbs.
    IndexTable table_;
    Recent products_, sums_, quotients_;
    Array<Size> sizes_;  ///< Two for each class: a factor i changes no size, but a factor ω does.
    bool recording_ = false;
    std::vector<uint32_t> growth_;
};

}  // namespace exactdd::dd
