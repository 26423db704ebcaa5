// The vector of partial sums, modulo a prime. exactdd/pathsum/partial_sums.py is its twin, and explains each step.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <stdexcept>
#include <vector>

namespace exactdd::pathsum {

// Every step works in place, on pairs of entries, so the widest vector is all the memory that a sum takes.
class PartialSums {
  public:
    using Word = std::uint64_t;

    explicit PartialSums(Word prime) : prime_(prime), entries_{1} {
        if (prime < 2 || prime >> 63) throw std::invalid_argument("the modulus must fit 63 bits");
    }

    void grow(Word signs, Word ratio) {
        const Factor times(prime_, signs, ratio);
        const Word size = entries_.size();
        entries_.resize(2 * size);
        for (Word index = 0; index < size; ++index) entries_[size + index] = times(index, entries_[index]);
    }

    void mix(Word flips, Word signs, Word ratio) {
        const Factor times(prime_, signs, ratio);
        for_each_pair(flips, [&](Word low, Word high) {
            const Word a = entries_[low], b = entries_[high];
            entries_[low] = add(a, times(high, b));
            entries_[high] = add(b, times(low, a));
        });
    }

    void fold(Word equal) {
        Word next = 0;  // Never past `low`, so nothing is overwritten before it is read.
        for_each_pair(equal, [&](Word low, Word high) { entries_[next++] = add(entries_[low], entries_[high]); });
        entries_.resize(next);
    }

    void exchange(Word equal, Word signs, Word ratio) {
        const Factor times(prime_, signs, ratio);
        for_each_pair(equal, [&](Word low, Word high) {
            const Word a = entries_[low], b = entries_[high];
            entries_[low] = add(a, b);
            entries_[high] = add(times(low, a), times(high, b));
        });
    }

    Word total() const { return entries_[0]; }

  private:
    __extension__ using Wide = unsigned __int128;

    // Multiplies by ±ratio with no division, from the quotient ratio·2^64 / prime (Shoup's method).
    class Factor {
      public:
        Factor(Word prime, Word signs, Word ratio) : prime_(prime), signs_(signs) {
            factors_ = {ratio % prime, (prime - ratio % prime) % prime};
            for (int sign : {0, 1}) quotients_[sign] = static_cast<Word>((Wide{factors_[sign]} << 64) / prime);
        }

        Word operator()(Word index, Word entry) const {
            const int sign = __builtin_parityll(index & signs_);
            const auto quotient = static_cast<Word>(Wide{entry} * quotients_[sign] >> 64);
            const Word rest = entry * factors_[sign] - quotient * prime_;  // The high words cancel: below 2·prime.
            return rest >= prime_ ? rest - prime_ : rest;
        }

      private:
        Word prime_, signs_;
        std::array<Word, 2> factors_{}, quotients_{};
    };

    Word add(Word a, Word b) const { return a + b >= prime_ ? a + b - prime_ : a + b; }

    // Visits (i, i ^ mask) for each i without the mask's highest bit, in rising order. A mask of 0 visits every i.
    template <typename Visit>
    void for_each_pair(Word mask, Visit visit) {
        const Word size = entries_.size();
        if (mask >= size) throw std::invalid_argument("the mask is longer than the vector's indices");
        const Word run = mask ? std::bit_floor(mask) : size;
        for (Word start = 0; start < size; start += 2 * run) {
            for (Word low = start; low < start + run; ++low) visit(low, low ^ mask);
        }
    }

    Word prime_;
    std::vector<Word> entries_;
};

}  // namespace exactdd::pathsum
