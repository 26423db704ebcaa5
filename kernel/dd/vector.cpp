#include "dd/vector.h"

#include <set>
#include <stdexcept>

namespace exactdd::dd {
namespace {

constexpr size_t kMostHalvingsIn32Bits = 58;
constexpr size_t kMostHalvingsIn64Bits = 120;

/// Visits the indices that have all the bits of `ones` and any of those of `free`, in order.
template <class Visit>
void for_each_index(size_t ones, size_t free, Visit visit) {
    const size_t lowest = free & ~(free + 1);  // These bits make a run of neighbours, which the compiler vectorises.
    free ^= lowest;
    size_t subset = 0;
    do {
        for (size_t index = subset | ones, end = index + lowest + 1; index != end; ++index) visit(index);
        subset = (subset - free) & free;
    } while (subset != 0);
}

bool odd(int64_t value) { return value % 2 != 0; }
bool odd(const Integer& value) { return value.odd(); }

/// Multiplies entries by ω^Eighths. It moves the integers, since copying a long one allocates.
template <unsigned Eighths, class Entry>
void turn(Entry* entries, size_t ones, size_t free) {
    for_each_index(ones, free, [=](size_t index) {
        Entry before = std::move(entries[index]);
        for (unsigned power = 0; power < 4; ++power) {
            auto& place = entries[index][(power + Eighths) % 4];
            place = (power + Eighths) & 4 ? -std::move(before[power]) : std::move(before[power]);
        }
    });
}

template <class Int>
void act(Coefficients<Int>* entries, const Gate& gate, size_t sites, size_t free) {
    const size_t target = size_t{1} << gate.target();
    if (gate.base == Base::kH) {
        for_each_index(0, free, [=](size_t index) {
            const Coefficients<Int> low = std::move(entries[index]);
            const Coefficients<Int> high = std::move(entries[index | target]);
            entries[index] = {low[0] + high[0], low[1] + high[1], low[2] + high[2], low[3] + high[3]};
            entries[index | target] = {low[0] - high[0], low[1] - high[1], low[2] - high[2], low[3] - high[3]};
        });
    } else if (gate.base == Base::kPhase) {
        using Entry = Coefficients<Int>;
        constexpr std::array turns = {turn<0, Entry>, turn<1, Entry>, turn<2, Entry>, turn<3, Entry>,
                                      turn<4, Entry>, turn<5, Entry>, turn<6, Entry>, turn<7, Entry>};
        turns[gate.eighths % 8](entries, sites, free);
    } else {
        const size_t change = gate.base == Base::kSwap ? sites : target;
        for_each_index(sites ^ target, free, [=](size_t index) { std::swap(entries[index], entries[index ^ change]); });
    }
}

template <class Wider, class Int>
Array<Coefficients<Wider>> widened(const Array<Coefficients<Int>>& entries) {
    Array<Coefficients<Wider>> wider;
    wider.reserve(entries.size());
    for (const auto& [a, b, c, d] : entries) wider.push_back({Wider(a), Wider(b), Wider(c), Wider(d)});
    return wider;
}

}  // namespace

Vector::Vector(int qubits) : qubits_(qubits) {
    if (qubits < 1 || qubits > kMostQubits) throw std::invalid_argument("a vector has too many qubits, or none");
    entries_.emplace<Entries<int32_t>>(size_t{1} << qubits)[0][0] = 1;
}

void Vector::apply(const Gate& gate) {
    for_each_part(gate, [&](const Gate& part) {
        size_t sites = 0;
        for (const int site : part.sites) sites |= size_t{1} << site;
        const size_t moved = part.base == Base::kPhase  ? 0
                             : part.base == Base::kSwap ? sites
                                                        : size_t{1} << part.target();
        if (sites & ~moved & ~reach_) return;  // A control is 0.
        if (part.other_phase) return multiply(*part.other_phase, sites);
        if (part.base == Base::kPhase && part.sites.size() == 1) {
            waiting_eighths_[part.target()] += part.eighths;
            return;
        }
        apply_waiting_phases(moved);
        reach_ |= moved;
        if (part.base == Base::kH) {
            make_room();
            ++halvings_;
        }
        std::visit([&](auto& entries) { act(entries.data(), part, sites, reach_ & ~sites); }, entries_);
    });
}

void Vector::apply_waiting_phases(size_t sites) {
    for (; sites != 0; sites &= sites - 1) {
        const int site = std::countr_zero(sites);
        const unsigned eighths = std::exchange(waiting_eighths_[site], 0) % 8;
        if (eighths == 0) continue;
        const size_t bit = size_t{1} << site;
        const Gate phase{Base::kPhase, {site}, eighths};
        std::visit([&](auto& entries) { act(entries.data(), phase, bit, reach_ & ~bit); }, entries_);
    }
}

void Vector::finish() {
    apply_waiting_phases(reach_);
    cancel();
}

/// Multiplies by a phase where the sites are all 1. The other entries make up for its denominator.
void Vector::multiply(const Element<Integer>& phase, size_t sites) {
    if (const auto* narrow = std::get_if<Entries<int32_t>>(&entries_)) entries_ = widened<int64_t>(*narrow);
    if (const auto* wide = std::get_if<Entries<int64_t>>(&entries_)) entries_ = widened<Integer>(*wide);
    auto& entries = std::get<Entries<Integer>>(entries_);
    const Coefficients<Integer> whole{phase.q, 0, 0, 0};
    for_each_index(0, reach_, [&](size_t index) {
        entries[index] = ring_product(entries[index], (index & sites) == sites ? phase.c : whole);
    });
    denominator_ = denominator_ * phase.q;
}

void Vector::cancel() {
    const auto cancel_twos = [&]<class Int>(Entries<Int>& entries) {
        if constexpr (!std::is_same_v<Int, Integer>) {
            Int all = 0;
            for (const auto& [a, b, c, d] : entries) all |= a | b | c | d;
            const int twos = std::countr_zero(uint64_t(all));
            if (twos == 0) return;
            for (auto& [a, b, c, d] : entries) a >>= twos, b >>= twos, c >>= twos, d >>= twos;
            halvings_ -= 2 * size_t(twos);
        }
    };
    std::visit(cancel_twos, entries_);
    const auto cancel_once = [](auto& entries) {
        // (a + bω + cω² + dω³)·√2 = (b − d) + (a + c)ω + (b + d)ω² + (c − a)ω³
        for (const auto& [a, b, c, d] : entries) {
            if (odd(a) != odd(c) || odd(b) != odd(d)) return false;
        }
        for (auto& entry : entries) {
            const auto [a, b, c, d] = entry;
            entry = {(b - d) / 2, (a + c) / 2, (b + d) / 2, (c - a) / 2};
        }
        return true;
    };
    while (halvings_ > 0 && std::visit(cancel_once, entries_)) --halvings_;
}

void Vector::make_room() {
    const size_t most =
        std::holds_alternative<Entries<int32_t>>(entries_) ? kMostHalvingsIn32Bits : kMostHalvingsIn64Bits;
    if (halvings_ < most) return;
    cancel();
    if (halvings_ < most) return;
    if (const auto* narrow = std::get_if<Entries<int32_t>>(&entries_)) {
        entries_ = widened<int64_t>(*narrow);
    } else if (const auto* wide = std::get_if<Entries<int64_t>>(&entries_)) {
        entries_ = widened<Integer>(*wide);
    }
}

Weight Vector::entry(size_t index, Weights& weights) const {
    return std::visit(
        [&]<class Int>(const Entries<Int>& entries) {
            const auto& [a, b, c, d] = entries[index];
            if constexpr (std::is_same_v<Int, Integer>) {
                return weights.intern(Element<Integer>{{a, b, c, d}, 1});
            } else {
                return weights.keep({{a, b, c, d}, 1});
            }
        },
        entries_);
}

std::vector<Element<int64_t>> Vector::pauli_spectrum() const {
    const auto* narrow = std::get_if<Entries<int32_t>>(&entries_);
    if (narrow == nullptr) return {};
    // For fixed flips, the values of all signs are one Walsh transform. No partial sum is above 4·2^halvings.
    const Entries<int64_t> kets = widened<int64_t>(*narrow);
    Entries<int64_t> terms(kets.size());
    std::set<std::pair<int64_t, int64_t>> found;  // A real value is a + b(ω − ω³).
    for (size_t flips = 0; flips < kets.size(); ++flips) {
        for (size_t index = 0; index < kets.size(); ++index)
            terms[index] = ring_product(conjugated(kets[index ^ flips]), kets[index]);
        for (int site = 0; site < qubits_; ++site) {
            const size_t bit = size_t{1} << site;
            act(terms.data(), Gate{Base::kH, {site}}, bit, (kets.size() - 1) ^ bit);
        }
        for (size_t signs = 0; signs < kets.size(); ++signs) {
            const Coefficients<int64_t> value = rotated(terms[signs], 2 * std::popcount(flips & signs));
            found.insert({value[0], value[1]});
        }
    }
    std::vector<Element<int64_t>> values;
    values.reserve(found.size());
    for (const auto& [a, b] : found) values.push_back(reduced<int64_t>({{a, b, 0, -b}, int64_t{1} << halvings_}));
    return values;
}

Element<Integer> Vector::scale() const {
    const Integer denominator = denominator_ * Integer::power_of_two((halvings_ + 1) / 2);
    return {halvings_ % 2 ? Coefficients<Integer>{0, 1, 0, -1} : Coefficients<Integer>{1, 0, 0, 0}, denominator};
}

}  // namespace exactdd::dd
