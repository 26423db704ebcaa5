// What both diagrams share: the table of nodes, its collection, and the budget. The twin of dd/engine.py.
#pragma once

#include <type_traits>
#include <vector>

#include "common/hashing.h"
#include "common/pauli.h"
#include "common/stack.h"
#include "dd/weights.h"

namespace exactdd::dd {

/// A place in the table of nodes. Nodes keep their order of creation, so children come before their parents.
using NodeId = uint32_t;
constexpr NodeId kTerminal = 0;

/// The vector weight·Pauli·node. The zero edge has all three 0.
template <class Mask>
struct Edge {
    Weight weight = 0;
    NodeId node = kTerminal;
    [[no_unique_address]] Mask pauli{};

    bool operator==(const Edge&) const = default;
};

/// The two halves of a vector: where the top qubit is 0, and where it is 1.
template <class Mask>
struct Halves {
    Edge<Mask> low, high;

    bool operator==(const Halves&) const = default;
};

/// Labels A and C with first = A·v₀ and second = A·C·v₁.
template <class Mask>
struct Factored {
    Weight weight, ratio;
    [[no_unique_address]] Mask pauli{};
    [[no_unique_address]] Mask between{};
};

/// |0⟩⊗low + |1⟩⊗weight·Pauli·high. The low label is 1, or in an EVDD may be 0; only the L2 rule has others.
template <class Mask, class Extra, class LowWeight>
struct Node {
    NodeId low = kTerminal, high = kTerminal;
    Weight weight = 0;
    /// The node's index in the list of the pass that is under way. It is valid only if that list has the node at this
    /// index, so a pass needs no hash table and no clearing.
    uint32_t place = 0;
    uint16_t height = 0;
    LowWeight low_weight = 0;
    [[no_unique_address]] Extra extra{};
    [[no_unique_address]] Mask pauli{};

    Edge<Mask> low_edge() const { return {low_weight, low}; }
    Edge<Mask> high_edge() const { return {weight, high, pauli}; }
    uint64_t hash() const { return pauli.hash(mix(mix(0, pack(low, high)), pack(weight, low_weight))); }
};

/// A limit on time and nodes, which ends long work by throwing. The tables stay sound, and what the work had built is
/// garbage.
class Budget {
  public:
    virtual ~Budget() = default;
    virtual void check_time() = 0;
    virtual void check_nodes(size_t nodes) = 0;

    size_t max_nodes = SIZE_MAX;
};

/// The nodes below a root, a level at a time from the top, in an order that depends on content alone.
struct Levels {
    Array<NodeId> nodes;
    std::vector<uint32_t> widths;
};

/// The unique table of a diagram's nodes, with its garbage collection. `Extra` is what a node derives from its edges,
/// and `Numbers` is the table of exact numbers or that of kernel/floats.
template <class MaskType, class Extra, class Numbers>
class Tables {
  public:
    static constexpr bool kExact = std::is_same_v<Numbers, Weights>;
    using Mask = MaskType;
    using Edge = exactdd::dd::Edge<Mask>;
    using Halves = exactdd::dd::Halves<Mask>;
    using Node = exactdd::dd::Node<Mask, Extra, std::conditional_t<kExact, uint16_t, Weight>>;

    /// Keeps an edge through collections, which renumber it, for as long as it exists.
    class Root {
      public:
        Root(Tables& tables, Edge held) : edge(std::move(held)), before_(&tables.roots_), after_(tables.roots_.after_) {
            before_->after_ = after_->before_ = this;
        }
        Root(const Root&) = delete;
        Root& operator=(const Root&) = delete;
        ~Root() {
            before_->after_ = after_;
            after_->before_ = before_;
        }

        Edge edge;

      private:
        friend Tables;
        Root() = default;
        Root* before_ = this;
        Root* after_ = this;
    };

    explicit Tables(Budget& budget) : budget_(budget) {}

    Numbers weights;
    uint64_t calls = 0;  ///< Recursive calls so far that no cache answered.

    /// A node by its number. The reference lasts until the next node is made.
    Node& operator[](NodeId node) { return nodes_[node]; }
    size_t node_count() const { return nodes_.size() - 1; }
    size_t node_bytes() const { return nodes_.size() * sizeof(Node) + unique_.bytes(); }

    /// Returns the edge that `recursion` makes, however deep it goes. It may be run twice, so it makes its own caches.
    template <class Recursion>
    Edge with_enough_stack(Recursion recursion) {
        const uint64_t calls_before = calls;
        try {
            return recursion();
        } catch (const StackIsLow&) {
            calls = calls_before;
        }
        Edge result;
        large_stack_.run([&] { result = recursion(); });
        return result;
    }

    /// Counts a recursive call on a node of this height, and sees that the stack has room for those below it.
    void count_call(unsigned height) {
        ++calls;
        if (height % kLevelsBetweenStackChecks == 0) require_stack();
    }

    /// Counts work, and looks at the budget once in a while.
    void spend(int64_t work) {
        work_until_check_ -= work;
        if (work_until_check_ < 0) [[unlikely]]
            check_budget();
    }

    /// Lists the nodes below a root, until the next call. Each node's `place` is its index in the list.
    const Levels& levels(NodeId root) {
        levels_.nodes.clear();
        levels_.widths.clear();
        const auto visit = [&](NodeId node) {
            uint32_t& place = nodes_[node].place;
            if (node == kTerminal || (place < levels_.nodes.size() && levels_.nodes[place] == node)) return;
            place = levels_.nodes.size();
            levels_.nodes.push_back(node);
        };
        visit(root);
        for (size_t next = 0; next < levels_.nodes.size();) {
            const size_t end = levels_.nodes.size();
            levels_.widths.push_back(end - next);
            for (; next < end; ++next) {
                const Node& node = nodes_[levels_.nodes[next]];
                visit(node.low);
                visit(node.high);
            }
        }
        return levels_;
    }

    /// Checks the node budget between gates.
    void check_size(const Edge& edge) {
        nodes_at_last_step_ = nodes_.size();
        if (node_count() > budget_.max_nodes) budget_.check_nodes(levels(edge.node).nodes.size());
    }

    /// The one-gate cache of images of nodes, by `place`.
    struct Image {
        NodeId node;
        Edge edge;
    };
    Array<Image> images;

  protected:
    /// Returns the unique node with these edges.
    [[gnu::always_inline]] NodeId find_or_add(Node node) {
        spend(1);
        const uint64_t hash = node.hash();
        const NodeId found = unique_.find(hash, [&](NodeId each) {
            const Node& other = nodes_[each];
            return other.low == node.low && other.high == node.high && other.weight == node.weight &&
                   other.low_weight == node.low_weight && other.pauli == node.pauli;
        });
        if (found != IndexTable::kAbsent) return found;
        node.height = nodes_[node.low_weight ? node.low : node.high].height + 1;
        return unique_.append(hash, nodes_, std::move(node));
    }

    /// Under the L2 rule, rescales a node whose low label is 1 to a unit vector, and the edge to it in return.
    void normalise(Weight& weight, Node& node) {
        if constexpr (!kExact) {
            if (!weights.l2 || !node.weight) return;
            const auto [scale, low, high] = weights.unit_pair(node.weight);
            weight = weights.multiply(weight, scale);
            node.low_weight = low;
            node.weight = high;
            if (!high) node = {.low = node.low, .low_weight = low};
        }
    }

    /// Slides the nodes and numbers that a root reaches to the front, in their order. It fails before any change.
    void collect_nodes() {
        Array<uint32_t> nodes(nodes_.size());
        Array<uint32_t> classes(weights.count());
        for (Root* root = roots_.after_; root != &roots_; root = root->after_) {
            nodes[root->edge.node] = classes[class_of(root->edge.weight)] = 1;
        }
        for (size_t old = nodes_.size(); old-- > 1;) {
            const Node& node = nodes_[old];
            if (nodes[old]) nodes[node.low] = nodes[node.high] = classes[class_of(node.weight)] = 1;
            if (!kExact && nodes[old]) classes[class_of(node.low_weight)] = 1;
        }
        weights.keep_only(classes);
        const auto renumbered = [&](Weight weight) { return weight_of(classes[class_of(weight)], weight); };
        unique_.clear();
        nodes[kTerminal] = kTerminal;
        NodeId kept = 1;
        for (size_t old = 1; old < nodes_.size(); ++old) {
            if (!nodes[old]) continue;
            Node& node = nodes_[kept] = nodes_[old];
            node.low = nodes[node.low];
            node.high = nodes[node.high];
            node.weight = renumbered(node.weight);
            if constexpr (!kExact) node.low_weight = renumbered(node.low_weight);
            unique_.insert(node.hash(), kept);
            nodes[old] = kept++;
        }
        nodes_.resize(kept);
        nodes_at_last_step_ = kept;
        for (Root* root = roots_.after_; root != &roots_; root = root->after_) {
            root->edge.node = nodes[root->edge.node];
            root->edge.weight = renumbered(root->edge.weight);
        }
    }

  private:
    static constexpr int64_t kWorkBetweenChecks = 4096;
    /// One gate may build this many times the node budget before it is stopped, beside a node for each qubit.
    static constexpr size_t kTransientNodes = 4;
    static constexpr size_t kMostQubits = 4096;

    [[gnu::noinline]] void check_budget() {
        work_until_check_ = kWorkBetweenChecks;
        // If the budget ends this step, what it built must not count against the next.
        const size_t at_last_step = std::exchange(nodes_at_last_step_, nodes_.size());
        const size_t built = nodes_.size() - at_last_step;
        large_stack_.on_own_thread([&] {
            budget_.check_time();
            if (built > kMostQubits) budget_.check_nodes((built - kMostQubits) / kTransientNodes);
        });
        nodes_at_last_step_ = at_last_step;
    }

    Budget& budget_;
    LargeStack large_stack_;
    Array<Node> nodes_ = Array<Node>(1);
    IndexTable unique_;
    Root roots_;
    Levels levels_;
    size_t nodes_at_last_step_ = 1;
    int64_t work_until_check_ = kWorkBetweenChecks;
};

}  // namespace exactdd::dd
