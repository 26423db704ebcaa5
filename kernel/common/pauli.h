// Pauli strings as bit masks: the twin of algebra/pauli.py, with bit 2s for Z on site s and bit 2s + 1 for X.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <utility>

#include "common/hashing.h"

namespace exactdd {

constexpr int z_bit(int site) { return 2 * site; }
constexpr int x_bit(int site) { return 2 * site + 1; }

/// What a mask has on one site.
enum Letter : unsigned { kI = 0, kZ = 1, kX = 2, kXZ = 3 };

/// Room for a mask, of a size that the compiler knows.
template <size_t Count>
struct FixedWords {
    static constexpr size_t kCapacity = Count;
    static constexpr size_t size() { return Count; }
    const uint64_t* read() const { return words.data(); }
    uint64_t* edit(size_t /*size*/) { return words.data(); }
    void trim() {}

    std::array<uint64_t, Count> words{};
};

/// No room at all, for the labels of a diagram that has no Pauli strings.
struct NoWords {
    static constexpr size_t kCapacity = 0;
    static constexpr size_t size() { return 0; }
    const uint64_t* read() const { return nullptr; }
    uint64_t* edit(size_t /*size*/) { return nullptr; }
    void trim() {}
};

/// Room for a mask of any length, without leading zeros. Copies share it until one is changed.
class SharedWords {
  public:
    static constexpr size_t kCapacity = SIZE_MAX / 64;

    SharedWords() = default;
    SharedWords(const SharedWords& other) noexcept : block_(other.block_) {
        if (block_) ++block_[kOwners];
    }
    SharedWords(SharedWords&& other) noexcept : block_(std::exchange(other.block_, nullptr)) {}
    SharedWords& operator=(SharedWords other) noexcept {
        std::swap(block_, other.block_);
        return *this;
    }
    ~SharedWords() {
        if (block_) release();
    }

    size_t size() const { return block_ ? block_[kSize] : 0; }
    const uint64_t* read() const { return block_ ? block_ + kWords : nullptr; }
    /// Returns at least `least` words, which are this mask's alone.
    [[gnu::noinline]] uint64_t* edit(size_t least) {
        if (!block_ || block_[kOwners] > 1 || size() < least) {
            SharedWords own;
            const size_t length = std::max(least, size());
            own.block_ = new uint64_t[kWords + length];
            own.block_[kOwners] = 1;
            own.block_[kSize] = length;
            std::fill(std::copy_n(read(), size(), own.block_ + kWords), own.block_ + kWords + length, 0);
            *this = std::move(own);
        }
        return block_ + kWords;
    }
    void trim() {
        while (block_[kSize] && block_[kWords + block_[kSize] - 1] == 0) --block_[kSize];
    }

  private:
    enum { kOwners, kSize, kWords };

    [[gnu::noinline]] void release() noexcept {
        if (--block_[kOwners] == 0) delete[] block_;
    }

    uint64_t* block_ = nullptr;
};

/// A set of bits. Masks compare as the integers do.
template <class Words>
class Bits {
  public:
    static constexpr size_t kSites = 32 * Words::kCapacity;

    Bits() = default;
    /// The value must fit.
    explicit Bits(std::span<const uint64_t> words) {
        const size_t size = std::min(words.size(), Words::kCapacity);
        if (size == 0) return;
        uint64_t* mine = words_.edit(size);
        for (size_t index = 0; index < size; ++index) mine[index] = words[index];
        words_.trim();
    }
    static Bits single(int position) {
        Bits mask;
        mask.flip(position);
        return mask;
    }

    std::span<const uint64_t> words() const { return {words_.read(), words_.size()}; }
    bool test(int position) const { return word(position / 64U) >> position % 64U & 1; }
    unsigned letter(int site) const { return word(site / 32U) >> 2 * (site % 32U) & kXZ; }
    void flip(int position) { flip_word(position / 64U, uint64_t{1} << position % 64U); }
    void flip_letter(int site, unsigned letter) { flip_word(site / 32U, uint64_t{letter} << 2 * (site % 32U)); }

    bool any() const {
        uint64_t all = 0;
        for (const uint64_t each : words()) all |= each;
        return all != 0;
    }
    int count() const {
        int total = 0;
        for (const uint64_t each : words()) total += std::popcount(each);
        return total;
    }
    /// The position of the highest bit, or −1.
    int top() const {
        for (size_t index = words_.size(); index-- > 0;) {
            if (const uint64_t each = words_.read()[index]) return int(64 * index) + 63 - std::countl_zero(each);
        }
        return -1;
    }
    /// Visits the positions of the bits, lowest first.
    template <class Visit>
    void for_each(Visit visit) const {
        for (size_t index = 0; index < words_.size(); ++index) {
            for (uint64_t rest = word(index); rest; rest &= rest - 1) visit(int(64 * index) + std::countr_zero(rest));
        }
    }
    uint64_t hash(uint64_t seed) const {
        for (const uint64_t each : words()) seed = mix(seed, each);
        return seed;
    }

    Bits& operator^=(const Bits& other) {
        if (other.words_.size() == 0) return *this;
        if (words_.size() == 0) return *this = other;
        uint64_t* mine = words_.edit(other.words_.size());
        const uint64_t* theirs = other.words_.read();
        for (size_t index = 0, size = other.words_.size(); index < size; ++index) mine[index] ^= theirs[index];
        words_.trim();
        return *this;
    }
    friend Bits operator^(Bits left, const Bits& right) {
        left ^= right;
        return left;
    }
    friend Bits operator&(const Bits& left, const Bits& right) {
        return combined(left, right, [](uint64_t x, uint64_t y) { return x & y; });
    }
    /// The Z bits of `left` on the sites where `right` has an X.
    friend Bits z_under_x(const Bits& left, const Bits& right) {
        return combined(left, right, [](uint64_t x, uint64_t y) { return x & (y & kXBits) >> 1; });
    }
    Bits x_part() const {
        return combined(*this, *this, [](uint64_t x, uint64_t /*same*/) { return x & kXBits; });
    }

    friend bool operator==(const Bits& left, const Bits& right) {
        if (left.words_.size() != right.words_.size()) return false;
        return fold(left, right, [](uint64_t all, uint64_t x, uint64_t y) { return all | (x ^ y); }) == 0;
    }
    friend bool operator<(const Bits& left, const Bits& right) {
        for (size_t index = std::max(left.words_.size(), right.words_.size()); index-- > 0;) {
            if (left.word(index) != right.word(index)) return left.word(index) < right.word(index);
        }
        return false;
    }

    /// 4 if the product of the two masks' operators is minus the operator of their XOR, and else 0.
    friend unsigned product_sign(const Bits& left, const Bits& right) {
        const auto crossings = [](uint64_t all, uint64_t x, uint64_t y) { return all ^ (x << 1 & y); };
        return 4 * __builtin_parityll(fold(left, right, crossings) & kXBits);
    }
    friend bool anticommute(const Bits& left, const Bits& right) {
        const auto crossings = [](uint64_t all, uint64_t x, uint64_t y) { return all ^ (x << 1 & y) ^ (y << 1 & x); };
        return __builtin_parityll(fold(left, right, crossings) & kXBits);
    }
    /// The phase, as a power of ω, that makes this mask a string of I, X, Y and Z.
    unsigned hermitian_eighths() const { return 2 * z_under_x(*this, *this).count() & 7; }

  private:
    static constexpr uint64_t kXBits = 0xaaaaaaaaaaaaaaaa;

    uint64_t word(size_t index) const {
        if constexpr (Words::kCapacity == 1) return words_.read()[0];
        return index < words_.size() ? words_.read()[index] : 0;
    }
    void flip_word(size_t index, uint64_t bits) {
        if constexpr (Words::kCapacity == 1) {
            words_.edit(1)[0] ^= bits;
        } else if (Words::kCapacity > 0 && bits != 0) {
            words_.edit(index + 1)[index] ^= bits;
            words_.trim();
        }
    }
    template <class Step>
    static uint64_t fold(const Bits& left, const Bits& right, Step step) {
        uint64_t all = 0;
        const uint64_t* x = left.words_.read();
        const uint64_t* y = right.words_.read();
        const size_t size = std::min(left.words_.size(), right.words_.size());
        for (size_t index = 0; index < size; ++index) all = step(all, x[index], y[index]);
        return all;
    }
    /// For an operation that gives 0 where either word is 0.
    template <class Operation>
    static Bits combined(const Bits& left, const Bits& right, Operation operation) {
        Bits result;
        const size_t size = std::min(left.words_.size(), right.words_.size());
        if (size == 0) return result;
        uint64_t* out = result.words_.edit(size);
        const uint64_t* x = left.words_.read();
        const uint64_t* y = right.words_.read();
        for (size_t index = 0; index < size; ++index) out[index] = operation(x[index], y[index]);
        result.words_.trim();
        return result;
    }

    [[no_unique_address]] Words words_;
};

template <size_t Count>
using FixedMask = Bits<FixedWords<Count>>;
using WideMask = Bits<SharedWords>;
using NoMask = Bits<NoWords>;

/// ω^eighths times the operator of a mask.
template <class Mask>
struct Pauli {
    Mask mask;
    unsigned eighths = 0;

    Pauli& operator*=(const Pauli& right) {
        eighths = (eighths + right.eighths + product_sign(mask, right.mask)) & 7;
        mask ^= right.mask;
        return *this;
    }
    friend Pauli operator*(Pauli left, const Pauli& right) {
        left *= right;
        return left;
    }
    template <class Other>
    Pauli<Other> as() const {
        return {Other(mask.words()), eighths};
    }
    bool operator==(const Pauli&) const = default;
};

}  // namespace exactdd
