// The kernel as its bindings see it: engines and states, whatever their kind of diagram and their width of mask.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "common/gate.h"
#include "dd/engine.h"
#include "dd/sweep.h"
#include "dd/vector.h"

namespace exactdd::dd {

class Engine;
class State;
using StatePtr = std::unique_ptr<State>;

/// A diagram spelt out in the order of `Levels`, with the terminal after the last node. The weights are its engine's.
struct Listing {
    struct Node {
        Edge<WideMask> low, high;
        uint32_t generators;
    };

    Edge<WideMask> root;
    std::vector<Node> nodes;
};

struct Shape {
    std::vector<uint32_t> widths;
    size_t compact_nodes = 1;
};

/// The widths, the greatest level, bits and height of a bulk label, and the level of |r|² for the root label r.
struct Sizes {
    std::vector<uint32_t> widths;
    uint32_t level, bits;
    Integer height;
    uint32_t root_level;
};

/// The generators of a LIMDD node, the fewer and the more of its children's, and whether it has one child.
using Split = std::array<uint32_t, 4>;

/// One site of a diagram that is built from a vector's entries. If it is free, it is the next bit of their index.
///
/// Otherwise it makes |bit⟩v of the vector v below it, and with a `flipped` Pauli P adds |not bit⟩P·v. Where the index
/// has odd parity under `depends_on`, P is negated, or if there is none, the bit is flipped.
struct Layer {
    bool free = true;
    bool bit = false;
    std::optional<Pauli<WideMask>> flipped = std::nullopt;
    size_t depends_on = 0;
};

/// An immutable vector, which may be zero. A weight that it returns lasts until its engine next makes a state.
class State {
  public:
    State(std::shared_ptr<Engine> owner, int sites) : engine(std::move(owner)), qubits(sites) {}
    virtual ~State() = default;

    const std::shared_ptr<Engine> engine;
    const int qubits;

    /// Applies gates for as long as `next` fills one in.
    virtual StatePtr after(const std::function<bool(Gate&)>& next) const = 0;
    StatePtr after(const Gate& only) const {
        bool done = false;
        return after([&only, &done](Gate& gate) {
            if (!done) gate = only;
            return !std::exchange(done, true);
        });
    }
    /// Applies many gates in one pass, or returns null if that gave up.
    virtual StatePtr swept(const SweepPlan& plan) const = 0;
    virtual StatePtr times(const Element<Integer>& factor, const Pauli<WideMask>& pauli) const = 0;
    /// The sum with a state that has the same engine and qubits.
    virtual StatePtr plus(const State& other) const = 0;
    virtual StatePtr projected(int site, bool outcome) const = 0;

    virtual Edge<WideMask> root() const = 0;
    virtual Shape shape() const = 0;
    virtual Sizes sizes() const = 0;
    /// The distinct factors before the bulk labels' strings of I, X, Y and Z.
    virtual std::vector<Weight> labels() const = 0;
    virtual Listing listing() const = 0;
    /// The split of each node.
    virtual std::vector<Split> splits() const = 0;
    virtual size_t subproblems(const Gate& gate) const = 0;
    /// The root node's sites with a stabilizer +Z, and its other generators.
    virtual std::pair<WideMask, std::vector<Pauli<WideMask>>> group() const = 0;
    virtual uint32_t generators() const = 0;

    virtual Weight amplitude(const std::vector<bool>& bits) const = 0;
    virtual Array<Weight> amplitudes() const = 0;
    virtual Weight squared_norm() const = 0;
    virtual Weight probability(int site, bool outcome) const = 0;
};

class Engine : public std::enable_shared_from_this<Engine> {
  public:
    static constexpr int kMostQubits = 4096;

    /// Returns an engine for states of up to `qubits` qubits.
    static std::shared_ptr<Engine> make(bool limdd, int qubits, std::unique_ptr<Budget> budget);

    explicit Engine(std::unique_ptr<Budget> limits) : budget(std::move(limits)) {}
    virtual ~Engine() = default;

    const std::unique_ptr<Budget> budget;

    virtual bool has_pauli_labels() const = 0;
    virtual int capacity() const = 0;
    virtual Weights& weights() = 0;
    virtual uint64_t calls() const = 0;
    /// The entries in all tables, and their bytes.
    virtual size_t load() const = 0;
    virtual size_t bytes() const = 0;
    virtual void collect() = 0;

    /// Builds a state from layers, which go from the bottom up, on the entries scale·entry(index).
    virtual StatePtr build(const std::vector<Layer>& layers, const std::function<Weight(size_t)>& entry,
                           const Element<Integer>& scale) = 0;
    /// The same vector as a state of another engine, which has Pauli labels only if this one has.
    virtual StatePtr rebuilt(const State& source) = 0;
};

}  // namespace exactdd::dd
