#include "dd/weights.h"

#include <algorithm>
#include <tuple>

namespace exactdd::dd {
namespace {

constexpr size_t kMostRecent = size_t{1} << 14;

uint64_t hash_of(const Element<int64_t>& x) {
    return mix(mix(mix(0, x.c[0]), x.c[1]) + 3 * mix(mix(1, x.c[2]), x.c[3]), x.q);
}

uint64_t hash_of(std::span<const uint64_t> limbs) {
    uint64_t hash = 0;
    for (const uint64_t limb : limbs) hash = mix(hash, limb);
    return hash;
}

[[gnu::noinline]] Element<Int128> wide_product(const Element<int64_t>& x, const Element<int64_t>& y) {
    return field_product(x.as<Int128>(), y.as<Int128>());
}

}  // namespace

template <class Compute>
Weight Weights::Recent::get(uint32_t first, uint32_t second, Compute compute) {
    if (misses_ > entries_.size() && entries_.size() < kMostRecent) entries_ = Array<Entry>(4 * entries_.size());
    Entry& entry = entries_[mix(0, pack(first, second)) & (entries_.size() - 1)];
    if (entry.first != first || entry.second != second) {
        ++misses_;
        entry = {first, second, compute()};
    }
    return entry.result;
}

Weights::Weights() {
    stored_.push_back({{{0, 0, 0, 0}, 1}, 0, 1});
    intern_small({{1, 0, 0, 0}, 1});
}

uint32_t Weights::store(uint64_t hash, const Stored& stored) {
    if (stored_.size() >= kFirstLoose) throw std::bad_alloc();
    return table_.append(hash, stored_, stored);
}

Weight Weights::intern_small(Element<int64_t> x) {
    if (x.is_zero()) return 0;
    const unsigned eighths = split_phase(x.c);
    const uint64_t hash = hash_of(x);
    uint32_t found = table_.find(hash, [&](uint32_t each) { return stored_[each].x == x; });
    if (found == IndexTable::kAbsent) found = store(hash, {x, 0, uint32_t(bit_length(x.c[0] | x.q))});
    return weight_of(found, eighths);
}

Weight Weights::intern(const Element<int64_t>& x) {
    return x.bits() <= kSmallBits ? intern_small(x) : intern(x.as<Integer>());
}

Weight Weights::keep(const Element<int64_t>& x) {
    const int bits = x.bits();
    if (bits <= kCommonBits || bits > kSmallBits || recording_) return intern(x);
    if (loose_.size() >= kFirstLoose) throw std::bad_alloc();
    loose_.push_back({x, 0, uint32_t(bits)});
    return weight_of(kFirstLoose + loose_.size() - 1, 0);
}

Weight Weights::intern_loose(Weight weight) { return rotate(intern_small(stored(weight).x), weight); }

Weight Weights::intern(const Element<Int128>& x) {
    return x.bits() <= kSmallBits ? intern_small(x.as<int64_t>()) : intern(x.as<Integer>());
}

Weight Weights::intern(const Element<Integer>& x) {
    const int bits = x.bits();
    if (bits <= kSmallBits) return intern_small(x.as<int64_t>());
    Coefficients<Integer> c = x.c;
    const unsigned eighths = split_phase(c);
    SmallVector<uint64_t, 32> spelt;
    const auto spell = [&](const Integer& integer) {
        spelt.push_back(2 * integer.limbs().size() + integer.negative());
        for (const uint64_t limb : integer.limbs()) spelt.push_back(limb);
    };
    std::ranges::for_each(c, spell);
    spell(x.q);
    const uint64_t hash = hash_of({spelt.data(), spelt.size()});
    uint32_t found = table_.find(hash, [&](uint32_t each) {
        return !stored_[each].small() && std::ranges::equal(limbs_of(stored_[each]), spelt);
    });
    if (found == IndexTable::kAbsent) {
        const auto start = int64_t(long_limbs_.size());
        long_limbs_.insert(long_limbs_.end(), spelt.begin(), spelt.end());
        found = store(hash, {{{start, int64_t(spelt.size()), 0, 0}, 0}, 0, uint32_t(bits)});
    }
    return weight_of(found, eighths);
}

Element<Integer> Weights::value(Weight weight) const {
    if (is_small(weight)) return small_value(weight).as<Integer>();
    std::span<const uint64_t> rest = limbs_of(stored(weight));
    const auto next = [&] {
        Integer integer(rest.subspan(1, rest[0] / 2), rest[0] % 2);
        rest = rest.subspan(1 + rest[0] / 2);
        return integer;
    };
    Element<Integer> x{{next(), next(), next(), next()}, next()};
    if (eighths_of(weight) != 0) x.c = rotated(x.c, eighths_of(weight));
    return x;
}

/// Keeps `formula` of two numbers. Its integers may take two more bits than the operands' together.
template <class Formula>
Weight Weights::calculate(Weight first, Weight second, Formula formula) {
    if (!is_small(first) || !is_small(second)) return intern(formula(value(first), value(second)));
    const Element<int64_t> x = small_value(first);
    const Element<int64_t> y = small_value(second);
    if (stored(first).bits + stored(second).bits + 2 <= kSmallBits) return keep(formula(x, y));
    const Element<Int128> result = formula(x.as<Int128>(), y.as<Int128>());
    return result.bits() <= kSmallBits ? keep(result.as<int64_t>()) : intern(result);
}

/// Hands `use` the inverse of a number, not in lowest terms, in integers of one of the three types.
template <class Use>
Weight Weights::with_inverse(Weight weight, Use use) {
    if (!is_small(weight)) {
        const Element<Integer> x = value(weight);
        return use(Inversion<Integer>::of(x).finish(x));
    }
    const int bits = int(stored(weight).bits);
    const Element<int64_t> x = small_value(weight);
    const auto plan =
        2 * bits + 2 <= kSmallBits ? Inversion<int64_t>::of(x).as<Int128>() : Inversion<Int128>::of(x.as<Int128>());
    const int needed = plan.bits_needed(bits);
    if (needed <= kSmallBits) return use(plan.as<int64_t>().finish(x));
    return needed < 128 ? use(plan.finish(x.as<Int128>())) : use(plan.as<Integer>().finish(x.as<Integer>()));
}

Weight Weights::class_product(uint32_t first, uint32_t second) {
    if (first > second) std::swap(first, second);
    return products_.get(first, second, [&] {
        return calculate(weight_of(first, 0), weight_of(second, 0),
                         [](const auto& x, const auto& y) { return field_product(x, y); });
    });
}

Weight Weights::class_inverse(uint32_t number_class) {
    const Weight weight = weight_of(number_class, 0);
    const Weight inverse = with_inverse(weight, [&](const auto& x) { return intern(reduced(x)); });
    stored_[class_of(inverse)].inverse = rotate(weight, inverse);
    return stored_[number_class].inverse = inverse;
}

Weight Weights::class_quotient(uint32_t first, uint32_t second) {
    const Weight x = weight_of(first, 0);
    const Weight y = weight_of(second, 0);
    return quotients_.get(first, second, [&] {
        return with_inverse(y, [&]<class Int>(const Element<Int>& inverse) {
            const int needed = int(stored(x).bits) + inverse.bits() + 2;
            if (!is_small(x) || needed >= 128) return intern(field_product(value(x), inverse.template as<Integer>()));
            if (needed <= kSmallBits) return intern_small(field_product(stored(x).x, inverse.template as<int64_t>()));
            if (inverse.bits() > kSmallBits)
                return intern(field_product(stored(x).x.as<Int128>(), inverse.template as<Int128>()));
            return intern(wide_product(stored(x).x, inverse.template as<int64_t>()));
        });
    });
}

Weight Weights::add(Weight first, Weight second) {
    if (first == 0 || second == 0) return recorded(first | second, first, second);
    const Weight turned = rotate(second, -first);
    const Weight total = sums_.get(class_of(first), turned, [&] {
        return calculate(weight_of(class_of(first), 0), turned,
                         [](const auto& x, const auto& y) { return field_sum(x, y); });
    });
    return recorded(total ? rotate(total, first) : 0, first, second);
}

Weight Weights::abs_squared(Weight weight) {
    const Weight plain = weight_of(class_of(weight), 0);
    if (plain <= kOne) return recorded(plain, weight, weight);
    // No product has class 0 as a factor, so that key is free.
    const Weight square = products_.get(0, class_of(weight), [&] {
        return calculate(plain, plain, [](const auto& x, auto y) {
            y.c = conjugated(y.c);
            return field_product(x, y);
        });
    });
    return recorded(square, weight, weight);
}

bool Weights::precedes(Weight first, Weight second) const {
    if (class_of(first) == class_of(second)) return first < second;
    const auto less = [](const auto& x, const auto& y) { return std::tie(x.q, x.c) < std::tie(y.q, y.c); };
    if (is_small(first) && is_small(second)) return less(stored_[class_of(first)].x, stored_[class_of(second)].x);
    return less(value(weight_of(class_of(first), 0)), value(weight_of(class_of(second), 0)));
}

Weights::Size Weights::size(Weight weight) {
    const size_t place = 2 * size_t{class_of(weight)} + eighths_of(weight) % 2;
    if (place >= sizes_.size()) sizes_.resize(2 * stored_.size());
    Size& size = sizes_[place];
    if (size.level != 0) return size;
    if (is_small(weight)) {
        const PartSizes parts(small_value(weight));
        return size = {uint32_t(parts.level()), uint32_t(parts.bits), parts.height};
    }
    const PartSizes parts(value(weight));
    return size = {uint32_t(parts.level()), uint32_t(parts.bits), 0};
}

void Weights::record(Weight result, Weight first, Weight second) {
    const uint32_t given = std::max(size(first).level, size(second).level);
    if (given >= growth_.size()) growth_.resize(given + 1);
    growth_[given] = std::max(growth_[given], size(result).level);
}

void Weights::keep_only(Array<uint32_t>& classes) noexcept {
    classes[0] = 0;
    classes[1] = 1;
    table_.clear();
    uint32_t kept = 1;
    int64_t limbs = 0;
    for (size_t old = 1; old < stored_.size(); ++old) {
        if (classes[old] == 0) continue;
        Stored stored = stored_[old];
        stored.inverse = 0;
        if (!stored.small()) {
            if (limbs != stored.x.c[0]) std::ranges::copy(limbs_of(stored), long_limbs_.begin() + limbs);
            stored.x.c[0] = std::exchange(limbs, limbs + stored.x.c[1]);
        }
        stored_[kept] = stored;
        table_.insert(stored.small() ? hash_of(stored.x) : hash_of(limbs_of(stored)), kept);
        classes[old] = kept++;
    }
    stored_.resize(kept);
    long_limbs_.resize(limbs);
    sizes_.clear();
    forget_recent();
}

void Weights::forget_recent() noexcept {
    loose_.clear();
    products_.clear();
    sums_.clear();
    quotients_.clear();
}

}  // namespace exactdd::dd
