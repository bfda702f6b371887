// The transitions from one state, as plain containers.
#pragma once

#include "mata/nfa/types.hh"
#include "mata/utils/synchronized-iterator.hh"

namespace mata::nfa {

struct Transition {
    State source = 0;
    Symbol symbol = 0;
    State target = 0;

    Transition() = default;
    Transition(State from, Symbol under, State to) : source(from), symbol(under), target(to) {}
    auto operator<=>(const Transition&) const = default;

    friend std::ostream& operator<<(std::ostream& output, const Transition& it) {
        return output << '(' << it.source << ", " << it.symbol << ", " << it.target << ')';
    }
};

/// A transition without its source.
struct Move {
    Symbol symbol;
    State target;

    bool operator==(const Move&) const = default;
};

/// The targets under one symbol. Two of these compare by their symbols alone.
class SymbolPost {
  public:
    Symbol symbol = 0;
    StateSet targets;

    SymbolPost() = default;
    explicit SymbolPost(Symbol under) : symbol(under) {}
    SymbolPost(Symbol under, State target) : symbol(under), targets{target} {}
    SymbolPost(Symbol under, StateSet states) : symbol(under), targets(std::move(states)) {}

    std::weak_ordering operator<=>(const SymbolPost& other) const { return symbol <=> other.symbol; }
    bool operator==(const SymbolPost& other) const { return symbol == other.symbol; }

    friend std::ostream& operator<<(std::ostream& output, const SymbolPost& it) {
        return output << it.symbol << " -> " << it.targets;
    }

    StateSet::iterator begin() { return targets.begin(); }
    StateSet::iterator end() { return targets.end(); }
    StateSet::const_iterator begin() const { return targets.begin(); }
    StateSet::const_iterator end() const { return targets.end(); }
    StateSet::const_iterator cbegin() const { return targets.begin(); }
    StateSet::const_iterator cend() const { return targets.end(); }
    StateSet::iterator find(State state) { return targets.find(state); }
    StateSet::const_iterator find(State state) const { return targets.find(state); }
    size_t count(State state) const { return targets.count(state); }
    bool empty() const { return targets.empty(); }
    size_t num_of_targets() const { return targets.size(); }

    void insert(State state) { targets.insert(state); }
    void insert(const StateSet& states) { targets.insert(states); }
    void push_back(State state) { targets.push_back(state); }
    StateSet& emplace_back(State state) {
        push_back(state);
        return targets;
    }
    void erase(State state) { targets.erase(state); }
};

/// The transitions from one state, by ascending symbol.
class StatePost : public utils::OrdVector<SymbolPost> {
  public:
    using OrdVector::find;
    using OrdVector::OrdVector;

    iterator find(Symbol symbol) { return find(SymbolPost(symbol)); }
    const_iterator find(Symbol symbol) const { return find(SymbolPost(symbol)); }
    const_iterator first_epsilon_it(Symbol first_epsilon) const {
        return std::lower_bound(begin(), end(), SymbolPost(first_epsilon));
    }

    StateSet get_successors() const {
        std::vector<State> all;
        for (const SymbolPost& post : *this) all.insert(all.end(), post.begin(), post.end());
        return StateSet(all);
    }
    const StateSet& get_successors(Symbol symbol) const {
        static const StateSet none;
        const auto found = find(symbol);
        return found == end() ? none : found->targets;
    }
    size_t num_of_moves() const {
        size_t count = 0;
        for (const SymbolPost& post : *this) count += post.num_of_targets();
        return count;
    }

    /// The pairs of a symbol and a target in a stretch of a StatePost.
    class Moves {
        using Place = StatePost::const_iterator;

      public:
        class const_iterator {
          public:
            using iterator_category = std::forward_iterator_tag;
            using value_type = Move;
            using difference_type = std::ptrdiff_t;
            using pointer = const Move*;
            using reference = const Move&;

            /// The end of all moves.
            const_iterator() = default;
            const_iterator(const StatePost& post) : const_iterator(post.begin(), post.end()) {}
            const_iterator(const StatePost& /*post*/, Place first, Place last) : const_iterator(first, last) {}
            const_iterator(Place first, Place last) : place_(first), last_(last) { settle(); }

            const Move& operator*() const { return move_; }
            const Move* operator->() const { return &move_; }
            const_iterator& operator++() {
                ++index_;
                settle();
                return *this;
            }
            const_iterator operator++(int) { return std::exchange(*this, std::next(*this)); }
            bool operator==(const const_iterator& other) const {
                if (is_end() || other.is_end()) return is_end() == other.is_end();
                return place_ == other.place_ && index_ == other.index_;
            }

          private:
            bool is_end() const { return place_ == last_; }
            void settle() {
                for (; !is_end() && index_ >= place_->num_of_targets(); index_ = 0) ++place_;
                if (!is_end()) move_ = {place_->symbol, place_->targets.to_vector()[index_]};
            }

            Place place_{}, last_{};
            size_t index_ = 0;
            Move move_{};
        };

        Moves() = default;
        Moves(const StatePost& /*post*/, Place first, Place last) : first_(first), last_(last) {}
        const_iterator begin() const { return {first_, last_}; }
        static const_iterator end() { return {}; }

      private:
        Place first_{}, last_{};
    };

    Moves moves() const { return moves(begin(), end()); }
    Moves moves(const_iterator first, const_iterator last) const { return {*this, first, last}; }
    Moves moves_epsilons(Symbol first_epsilon = EPSILON) const { return moves(first_epsilon_it(first_epsilon), end()); }
    Moves moves_symbols(Symbol last_symbol = EPSILON - 1) const {
        if (last_symbol == EPSILON) throw std::runtime_error("the last symbol cannot be the epsilon");
        return moves(begin(), first_epsilon_it(last_symbol + 1));
    }
};

/// Walks the posts of several states, symbol by symbol.
class SynchronizedExistentialSymbolPostIterator
    : public utils::SynchronizedExistentialIterator<StatePost::const_iterator> {
  public:
    /// The targets of all of them under the current symbol.
    StateSet unify_targets() const {
        std::vector<State> all;
        for (const auto& post : get_current()) all.insert(all.end(), post->begin(), post->end());
        return StateSet(all);
    }
    /// Goes on to `symbol` or past it, and says whether some state reads it.
    bool synchronize_with(Symbol symbol) {
        while (!is_synchronized() || get_current_minimum()->symbol < symbol) {
            if (!advance()) return false;
        }
        return get_current_minimum()->symbol == symbol;
    }
    bool synchronize_with(const SymbolPost& post) { return synchronize_with(post.symbol); }
};

} // namespace mata::nfa

template <> struct std::hash<mata::nfa::Transition> {
    size_t operator()(const mata::nfa::Transition& it) const noexcept {
        return mata::utils::hash_combine(mata::utils::hash_combine(it.source, it.symbol), it.target);
    }
};
