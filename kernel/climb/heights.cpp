// The height of a small state's EVDD labels, from its dense vector. The twin is climbing/stand_ins.py on a diagram.

#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <numeric>
#include <optional>
#include <stdexcept>
#include <vector>

namespace {

constexpr int kMostQubits = 20;
// Below this, a turn cannot overflow.
constexpr int kBitsBetweenTurns = 28;
// Below this, a rationalised quotient, which has degree four in the coefficients, fits 63 bits.
constexpr int kBitsAtTheEnd = 14;

// a + bω + cω² + dω³.
template <typename Integer>
struct Cyclotomic {
    Integer a, b, c, d;

    Cyclotomic operator+(Cyclotomic other) const { return {a + other.a, b + other.b, c + other.c, d + other.d}; }
    Cyclotomic operator-(Cyclotomic other) const { return {a - other.a, b - other.b, c - other.c, d - other.d}; }
    Cyclotomic operator*(Integer factor) const { return {a * factor, b * factor, c * factor, d * factor}; }
    Cyclotomic operator*(Cyclotomic other) const {
        return other * a + other.turned(1) * b + other.turned(2) * c + other.turned(3) * d;
    }
    Cyclotomic conjugate() const { return {a, -d, -c, -b}; }
    // The image under √2 → −√2.
    Cyclotomic mirror() const { return {a, -b, c, -d}; }
    Integer magnitudes() const { return std::abs(a) | std::abs(b) | std::abs(c) | std::abs(d); }

    Cyclotomic turned(unsigned eighths) const {
        Cyclotomic result = *this;
        if (eighths & 1) result = {-result.d, result.a, result.b, result.c};
        if (eighths & 2) result = {-result.c, -result.d, result.a, result.b};
        return eighths & 4 ? result * -1 : result;
    }
};

using Amplitude = Cyclotomic<int32_t>;
using Wide = Cyclotomic<int64_t>;
// Bit q of an index is qubit q. The entries are the amplitudes up to one factor.
using Vector = std::vector<Amplitude>;
// Controls, x, z, eighths: where the controls are 1, multiply the −1 eigenspace of a Pauli string by ω^eighths.
using Turn = std::array<uint32_t, 4>;

int32_t sign(uint32_t mask) { return std::popcount(mask) & 1 ? -1 : 1; }

int32_t magnitudes(const Vector& state) {
    int32_t all = 0;
    for (const Amplitude& entry : state) all |= entry.magnitudes();
    return all;
}

// Returns false if the coefficients grow too long.
bool apply(Vector& state, const Turn& turn) {
    const auto [controls, x, z, eighths] = turn;
    const auto size = static_cast<uint32_t>(state.size());
    if (x == 0) {
        for (uint32_t index = 0; index < size; ++index) {
            if ((index & controls) == controls && sign(index & z) < 0) state[index] = state[index].turned(eighths);
        }
        return true;
    }
    const bool mixes = eighths != 4;
    if (mixes && controls != 0) throw std::invalid_argument("a controlled turn is diagonal or a Pauli string");
    const uint32_t pivot = std::bit_floor(x);
    const unsigned y_phase = 2 * std::popcount(x & z);
    for (uint32_t first = 0; first < size; ++first) {
        if ((first & pivot) != 0 || (first & controls) != controls) continue;
        const uint32_t second = first ^ x;
        const Amplitude one = state[first], other = state[second];
        const Amplitude image = other.turned(y_phase) * sign(second & z);
        const Amplitude other_image = one.turned(y_phase) * sign(first & z);
        state[first] = mixes ? one + image + (one - image).turned(eighths) : image;
        state[second] = mixes ? other + other_image + (other - other_image).turned(eighths) : other_image;
    }
    if (!mixes) return true;
    const int32_t all = magnitudes(state);
    if (const int twos = std::countr_zero(static_cast<uint32_t>(all))) {
        for (Amplitude& entry : state) entry = {entry.a >> twos, entry.b >> twos, entry.c >> twos, entry.d >> twos};
    }
    return all >> kBitsBetweenTurns == 0;
}

// Returns the greater of `least` and the quotient's height: the greatest numerator or denominator of its four parts.
int64_t raised_height(int64_t least, Amplitude high, Amplitude low) {
    const Wide below{low.a, low.b, low.c, low.d};
    const Wide modulus = below * below.conjugate();
    const Wide above = Wide{high.a, high.b, high.c, high.d} * below.conjugate() * modulus.mirror();
    const int64_t denominator = 2 * (modulus.a * modulus.a - 2 * modulus.b * modulus.b);
    for (const int64_t numerator : {2 * above.a, above.b - above.d, 2 * above.c, above.b + above.d}) {
        const int64_t greater = std::max(std::abs(numerator), denominator);
        const int twos = std::countr_zero(static_cast<uint64_t>(numerator | denominator));
        if (greater >> twos > least) least = std::max(least, greater / std::gcd(numerator, denominator));
    }
    return least;
}

std::optional<int64_t> evdd_label_height(int qubits, const std::vector<Turn>& turns) {
    if (qubits < 1 || qubits > kMostQubits) throw std::invalid_argument("too many qubits for a dense vector");
    Vector state(size_t{1} << qubits, Amplitude{0, 0, 0, 0});
    state[0].a = 1;
    for (const Turn& turn : turns) {
        if ((turn[0] | turn[1] | turn[2]) >= state.size()) throw std::invalid_argument("a turn does not fit the state");
        if (!apply(state, turn)) return std::nullopt;
    }
    if (magnitudes(state) >> kBitsAtTheEnd != 0) return std::nullopt;
    // A label is the quotient of its two branches' first nonzero amplitudes. Fold the state from the bottom qubit up.
    int64_t height = 1;
    for (size_t half = state.size() / 2; half > 0; half /= 2) {
        for (size_t index = 0; index < half; ++index) {
            const Amplitude low = state[index], high = state[index + half];
            if (low.magnitudes() == 0) {
                state[index] = high;
            } else if (high.magnitudes() != 0) {
                height = raised_height(height, high, low);
            }
        }
    }
    return height;
}

}  // namespace

NB_MODULE(climb, module) { module.def("evdd_label_height", &evdd_label_height); }
