// Stabilizer groups in reduced echelon form, and the least element of a double coset. The twin of algebra/group.py.
#pragma once

#include <span>
#include <vector>

#include "common/hashing.h"
#include "common/pauli.h"

namespace exactdd::dd {

using GroupId = uint32_t;
constexpr GroupId kTrivialGroup = 0;

/// Interned groups, and the eliminations of pairs of them. All rows lie in a few flat arrays.
template <class Mask>
class Groups {
  public:
    using Pauli = exactdd::Pauli<Mask>;

    /// A generator. Its pivot is its leading bit, which no other generator has.
    struct Row {
        Mask mask;
        uint16_t pivot;
        uint8_t eighths;
        bool differs = false;  ///< In what two groups share: whether the second has the other sign.

        Pauli pauli() const { return {mask, eighths}; }
        bool operator==(const Row&) const = default;
    };

    Groups() { intern({}); }

    /// The Z bit of each site whose +Z is a generator.
    const Mask& fixed(GroupId group) const { return groups_[group].fixed; }
    /// The other generators, least first. They last until the next group is made.
    std::span<const Row> rows(GroupId group) const { return groups_[group].rows.in(rows_); }
    size_t generators(GroupId group) const { return fixed(group).count() + rows(group).size(); }
    size_t count() const { return groups_.size(); }
    size_t load() const {
        return groups_.size() + pairs_.size() + (rows_.size() + shared_.size()) / 4 + steps_.size() / 2;
    }
    size_t bytes() const { return groups_.size() * sizeof(Group) + rows_.size() * sizeof(Row) + table_.bytes(); }

    /// The least P·g over the group's elements g.
    Pauli reduce(GroupId group, const Mask& mask) const {
        const Mask start = mask ^ (mask & fixed(group));
        Pauli least{start};
        if (!start.any()) return least;
        for (const Row& row : rows(group)) {
            if (start.test(row.pivot)) least *= row.pauli();
        }
        return least;
    }

    /// Returns (g₀·P·g₁, g₀) for the least g₀·P·g₁.
    std::pair<Pauli, Pauli> least(GroupId left, GroupId right, const Mask& mask) {
        Pauli least = reduce(right, mask);
        Pauli used;
        if (left == kTrivialGroup) return {least, used};
        const Pair both = pair(left, right);
        for (const Step& step : both.steps.in(steps_)) {
            if (!least.mask.test(step.pivot)) continue;
            least = step.left * least * step.right;
            used *= step.left;
        }
        return {least, used};
    }

    /// The group of |0⟩v, where v has the group `child` and `site` is the new one.
    GroupId with_fixed_top(GroupId child, int site) {
        building_.assign(rows(child).begin(), rows(child).end());
        return intern(fixed(child) ^ Mask::single(z_bit(site)));
    }

    /// The group of |0⟩v₀ + |1⟩w·P·v₁. If v₀ is v₁ and w is a power of i, `mirror` is w as a power of ω; else −1.
    GroupId of_branches(GroupId left, GroupId right, const Mask& high, int mirror, int site) {
        const Mask both_fixed = fixed(left) & fixed(right);
        const Mask flipped = z_under_x(both_fixed, high);
        const std::span<const Row> shared = left == right ? rows(left) : shared_rows(left, right);
        // Of the generators that take a sign on the high branch, the least keeps a Z on top and cancels it in the rest.
        building_.clear();
        Pauli least;
        bool has_least = false;
        for_each_generator(flipped, shared, [&](const Row& row) {
            if (anticommute(row.mask, high) == row.differs) {
                building_.push_back({row.mask, row.pivot, row.eighths});
            } else if (has_least) {
                add_row(row.pauli() * least, row.pivot);
            } else {
                least = row.pauli();
                has_least = true;
            }
        });
        if (has_least) {
            least.mask.flip(z_bit(site));
            add_row(least, z_bit(site));
        }
        if (mirror >= 0) {
            // The high label C has C² = ±1, so X⊗C or XZ⊗C exchanges the two branches.
            Pauli exchange{high, unsigned(mirror)};
            exchange.mask.flip(x_bit(site));
            if ((2 * mirror + product_sign(high, high)) & 4) {
                exchange.mask.flip(z_bit(site));
                if (has_least) exchange *= least;
            }
            add_row(exchange, x_bit(site));
        }
        return intern(both_fixed ^ flipped);
    }

    /// Forgets each group whose entry is 0, and replaces each other entry by the group's new number.
    void keep_only(Array<uint32_t>& groups) noexcept {
        pairs_.clear();
        shared_.clear();
        steps_.clear();
        table_.clear();
        groups[kTrivialGroup] = 1;
        GroupId kept = 0;
        size_t used = 0;
        for (size_t old = 0; old < groups_.size(); ++old) {
            if (groups[old] == 0) continue;
            Group& group = groups_[kept] = groups_[old];
            if (used != group.rows.start) std::ranges::copy(group.rows.in(rows_), rows_.begin() + used);
            group.rows.start = std::exchange(used, used + group.rows.count);
            table_.insert(hash_of(group.fixed, rows(kept)), kept);
            groups[old] = kept++;
        }
        groups_.resize(kept);
        rows_.resize(used);
    }

  private:
    struct Range {
        size_t start = 0, count = 0;

        template <class T>
        std::span<const T> in(const Array<T>& array) const {
            return {array.data() + start, count};
        }
    };
    struct Group {
        Mask fixed;
        Range rows;
    };
    /// Elements g₀ and g₁, and the leading bit of their product, which is no pivot of G₁.
    struct Step {
        Pauli left, right;
        int pivot;
    };
    /// The one elimination that two groups need: its steps, greatest first, and the rows that they share up to sign.
    struct Pair {
        Range steps, shared;
    };
    struct PairKey {
        GroupId left, right;

        uint64_t hash() const { return mix(0, pack(left, right)); }
        bool operator==(const PairKey&) const = default;
    };

    /// Visits +Z on each site of `singles`, and the rows, least first.
    template <class Visit>
    static void for_each_generator(const Mask& singles, std::span<const Row> rows, Visit visit) {
        auto row = rows.begin();
        singles.for_each([&](int position) {
            for (; row != rows.end() && row->pivot < position; ++row) visit(*row);
            visit(Row{Mask::single(position), uint16_t(position), 0});
        });
        for (; row != rows.end(); ++row) visit(*row);
    }

    static uint64_t hash_of(const Mask& fixed, std::span<const Row> rows) {
        uint64_t hash = fixed.hash(0);
        for (const Row& row : rows) hash += row.mask.hash(row.eighths * uint64_t{0x9fb21c651e98df25});
        return hash;
    }

    void add_row(const Pauli& pauli, int pivot) {
        building_.push_back({pauli.mask, uint16_t(pivot), uint8_t(pauli.eighths)});
    }

    /// Interns the group whose rows are in `building_`.
    GroupId intern(const Mask& fixed_sites) {
        const uint64_t hash = hash_of(fixed_sites, building_);
        const GroupId found = table_.find(hash, [&](GroupId each) {
            return fixed(each) == fixed_sites && std::ranges::equal(rows(each), building_);
        });
        if (found != IndexTable::kAbsent) return found;
        const Range range{rows_.size(), building_.size()};
        rows_.insert(rows_.end(), building_.begin(), building_.end());
        return table_.append(hash, groups_, {fixed_sites, range});
    }

    std::span<const Row> shared_rows(GroupId left, GroupId right) {
        if (left == kTrivialGroup || right == kTrivialGroup) return {};
        const Pair both = pair(left, right);
        return both.shared.in(shared_);
    }

    Pair pair(GroupId left, GroupId right) {
        return pairs_.get({left, right}, [&] { return eliminate(left, right); });
    }

    [[gnu::noinline]] Pair eliminate(GroupId left, GroupId right) {
        Pair both{{steps_.size()}, {shared_.size()}};
        // Least first, so that an element's leading bit is that of the generator it started from.
        for_each_generator(fixed(left) ^ (fixed(left) & fixed(right)), rows(left), [&](const Row& row) {
            const Pauli rest = reduce(right, row.mask);
            Step step{row.pauli(), {row.mask ^ rest.mask}, rest.mask.top()};
            step.right.eighths = (rest.eighths - product_sign(row.mask, step.right.mask)) & 7;
            for (; step.pivot >= 0; step.pivot = (step.left.mask ^ step.right.mask).top()) {
                if (size_t(step.pivot) >= step_at_.size()) step_at_.resize(2 * step.pivot + 2);
                size_t& place = step_at_[step.pivot];
                if (place < both.steps.start || place >= steps_.size() || steps_[place].pivot != step.pivot) {
                    place = steps_.size();
                    steps_.push_back(step);
                    return;
                }
                step.left *= steps_[place].left;
                step.right *= steps_[place].right;
            }
            shared_.push_back(
                {step.left.mask, row.pivot, uint8_t(step.left.eighths), step.left.eighths != step.right.eighths});
        });
        std::sort(steps_.begin() + both.steps.start, steps_.end(),
                  [](const Step& first, const Step& second) { return first.pivot > second.pivot; });
        both.steps.count = steps_.size() - both.steps.start;
        both.shared.count = shared_.size() - both.shared.start;
        return both;
    }

    Array<Group> groups_;
    Array<Row> rows_, shared_;
    Array<Step> steps_;
    IndexTable table_;
    Memo<PairKey, Pair> pairs_;
    std::vector<Row> building_;
    std::vector<size_t>
        step_at_;  ///< By pivot, the place of a step of the elimination under way, if it has that pivot.
};

}  // namespace exactdd::dd
