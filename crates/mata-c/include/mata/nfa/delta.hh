// The transition relation. detail/relation.hh says how it is stored.
#pragma once

#include "mata/detail/relation.hh"
#include "mata/utils/sparse-set.hh"

namespace mata::nfa {

class Delta {
  public:
    inline static const StatePost empty_state_post{};

    Delta() = default;
    explicit Delta(size_t num_of_states) { allocate(num_of_states); }

    size_t num_of_states() const { return relation_.size(); }
    bool uses_state(State state) const { return state < num_of_states(); }
    size_t num_of_transitions() const {
        return relation_.read_packed(
            [](const MataNfa* nfa) { return detail::get<uint64_t>(mata_nfa_num_transitions, nfa); });
    }
    bool empty() const { return num_of_transitions() == 0; }

    /// The transitions from `source`. The reference stays valid when transitions or states are added.
    const StatePost& state_post(State source) const {
        return uses_state(source) ? relation_.row(source) : empty_state_post;
    }
    const StatePost& operator[](State source) const { return state_post(source); }
    /// The same, to edit. Each later algorithm has to look for changes in it, so `add` is faster.
    StatePost& mutable_state_post(State source) { return relation_.lend(source); }

    bool contains(State source, Symbol symbol, State target) const {
        return relation_.targets(source, symbol).contains(target);
    }
    bool contains(const Transition& it) const { return contains(it.source, it.symbol, it.target); }

    void add(State source, Symbol symbol, State target) { relation_.add(source, symbol, symbol, target); }
    void add(const Transition& it) { add(it.source, it.symbol, it.target); }
    void add(State source, Symbol symbol, const StateSet& targets) {
        // The targets may lie in the row that changes.
        for (const State target : StateSet(targets)) add(source, symbol, target);
    }
    /// A transition that is not there is an error, unless its source is no state.
    void remove(State source, Symbol symbol, State target) {
        if (!uses_state(source)) return;
        if (!contains(source, symbol, target)) {
            throw std::invalid_argument("there is no transition " + std::to_string(Transition(source, symbol, target)));
        }
        relation_.remove(source, symbol, target);
    }
    void remove(const Transition& it) { remove(it.source, it.symbol, it.target); }

    void clear() { relation_ = {}; }
    /// Does nothing, since rows never move.
    void reserve(size_t /*num_of_states*/) {}
    /// Adds states until there are so many.
    void allocate(size_t count) { relation_.grow(count); }
    Delta& resize_for_states(std::convertible_to<State> auto... states) {
        (allocate(size_t{detail::narrow(states)} + 1), ...);
        return *this;
    }
    /// Adds a state with these transitions.
    template <class... Arguments> StatePost& emplace_back(Arguments&&... arguments) {
        StatePost post(std::forward<Arguments>(arguments)...);
        return mutable_state_post(num_of_states()) = std::move(post);
    }
    void append(const std::vector<StatePost>& posts) {
        State source = num_of_states();
        allocate(source + posts.size());
        for (const StatePost& post : posts) {
            for (const auto& [symbol, target] : post.moves()) add(source, symbol, target);
            ++source;
        }
    }

    /// Copies of all posts, with each target replaced.
    std::vector<StatePost> renumber_targets(const std::function<State(State)>& renumber) const {
        std::vector<StatePost> posts(begin(), end());
        for (StatePost& post : posts) {
            for (SymbolPost& it : post) {
                std::ranges::transform(it.targets, it.begin(), renumber);
                utils::sort_and_rmdupl(it.targets.to_vector_mut());
            }
        }
        return posts;
    }

    /// Keeps the states that are staying, under their new names.
    Delta& defragment(const BoolVector& is_staying, const std::vector<State>& renaming) {
        Delta kept;
        for (State source = 0; source < num_of_states(); ++source) {
            if (is_staying.at(source) != 0) kept.resize_for_states(renaming.at(source));
        }
        for (const auto& [source, symbol, target] : transitions()) {
            if (is_staying.at(source) != 0 && is_staying.at(target) != 0)
                kept.add(renaming[source], symbol, renaming.at(target));
        }
        return *this = std::move(kept);
    }

    /// Visits the post of each state.
    class const_iterator {
      public:
        using iterator_category = std::forward_iterator_tag;
        using value_type = StatePost;
        using difference_type = std::ptrdiff_t;
        using pointer = const StatePost*;
        using reference = const StatePost&;

        const_iterator() = default;
        const_iterator(const Delta* delta, State state) : delta_(delta), state_(state) {}
        const StatePost& operator*() const { return (*delta_)[state_]; }
        const StatePost* operator->() const { return &**this; }
        const_iterator& operator++() { return *this = *this + 1; }
        const_iterator operator++(int) { return std::exchange(*this, *this + 1); }
        const_iterator operator+(State count) const { return {delta_, state_ + count}; }
        bool operator==(const const_iterator&) const = default;

      private:
        const Delta* delta_ = nullptr;
        State state_ = 0;
    };
    const_iterator begin() const { return {this, 0}; }
    const_iterator end() const { return {this, num_of_states()}; }
    const_iterator cbegin() const { return begin(); }
    const_iterator cend() const { return end(); }

    /// All transitions, by source, symbol and target.
    class Transitions {
      public:
        class const_iterator {
          public:
            using iterator_category = std::forward_iterator_tag;
            using value_type = Transition;
            using difference_type = std::ptrdiff_t;
            using pointer = const Transition*;
            using reference = const Transition&;

            /// The end of all transitions.
            const_iterator() = default;
            explicit const_iterator(const Delta& delta) : const_iterator(delta, 0) {}
            const_iterator(const Delta& delta, State source)
                : delta_(&delta), move_(delta[source]), current_(source, 0, 0) {
                settle();
            }

            const Transition& operator*() const { return current_; }
            const Transition* operator->() const { return &current_; }
            const_iterator& operator++() {
                ++move_;
                settle();
                return *this;
            }
            const_iterator operator++(int) { return std::exchange(*this, std::next(*this)); }
            bool operator==(const const_iterator& other) const { return move_ == other.move_; }

          private:
            void settle() {
                while (move_ == StatePost::Moves::end()) {
                    if (!delta_->uses_state(++current_.source)) return;
                    move_ = (*delta_)[current_.source];
                }
                current_ = {current_.source, move_->symbol, move_->target};
            }

            const Delta* delta_ = nullptr;
            StatePost::Moves::const_iterator move_;
            Transition current_;
        };

        Transitions() = default;
        explicit Transitions(const Delta* delta) : delta_(delta) {}
        const_iterator begin() const { return delta_ ? const_iterator(*delta_) : end(); }
        static const_iterator end() { return {}; }

      private:
        const Delta* delta_ = nullptr;
    };
    Transitions transitions() const { return Transitions(this); }

    /// Whether the transitions are the same. The states need not be.
    bool operator==(const Delta& other) const { return this == &other || runs() == other.runs(); }

    std::vector<Transition> get_transitions_between(State source, State target) const {
        std::vector<Transition> found;
        for (const SymbolPost& post : state_post(source)) {
            if (post.targets.contains(target)) found.emplace_back(source, post.symbol, target);
        }
        return found;
    }
    std::vector<Transition> get_transitions_to(State target) const {
        std::vector<Transition> found;
        std::ranges::copy_if(transitions(), std::back_inserter(found),
                             [&](const Transition& it) { return it.target == target; });
        return found;
    }
    StateSet get_successors(State state) const { return state_post(state).get_successors(); }
    const StateSet& get_successors(State state, Symbol symbol) const {
        return state_post(state).get_successors(symbol);
    }
    /// It is defined in nfa.hh.
    inline StateSet get_successors(State state, Symbol symbol, EpsilonClosureOpt closure) const;
    static StatePost::const_iterator epsilon_symbol_posts(const StatePost& post, Symbol epsilon = EPSILON) {
        return post.find(epsilon);
    }
    StatePost::const_iterator epsilon_symbol_posts(State state, Symbol epsilon = EPSILON) const {
        return state_post(state).find(epsilon);
    }

    /// The symbols of the transitions, the epsilon included.
    utils::OrdVector<Symbol> get_used_symbols() const {
        return relation_.read_packed([](const MataNfa* nfa) {
            utils::OrdVector<Symbol> symbols(detail::from_ranges(detail::collect(mata_nfa_used_symbols, nfa)));
            if (detail::get<bool>(mata_has_epsilon, nfa)) symbols.push_back(EPSILON);
            return symbols;
        });
    }
    utils::OrdVector<Symbol> get_used_symbols_vec() const { return get_used_symbols(); }
    std::set<Symbol> get_used_symbols_set() const {
        const auto symbols = get_used_symbols();
        return {symbols.begin(), symbols.end()};
    }
    utils::SparseSet<Symbol> get_used_symbols_sps() const { return utils::SparseSet<Symbol>(get_used_symbols()); }
    std::vector<bool> get_used_symbols_bv() const { return symbol_flags<std::vector<bool>>(); }
    BoolVector get_used_symbols_chv() const { return symbol_flags<BoolVector>(); }
    /// The highest symbol other than the epsilon, or 0.
    Symbol get_max_symbol() const {
        auto symbols = get_used_symbols();
        symbols.erase(EPSILON);
        return symbols.empty() ? 0 : symbols.max();
    }
    void add_symbols_to(OnTheFlyAlphabet& alphabet) const {
        for (const Symbol symbol : get_used_symbols()) alphabet.try_add_new_symbol(std::to_string(symbol), symbol);
    }

    /// For the other headers, and not a part of the API.
    detail::Relation& detail_relation() { return relation_; }
    const detail::Relation& detail_relation() const { return relation_; }

  private:
    template <class Flags> Flags symbol_flags() const {
        const auto symbols = get_used_symbols();
        Flags is_used(symbols.empty() ? 0 : size_t{symbols.max()} + 1, false);
        for (const Symbol symbol : symbols) is_used[symbol] = true;
        return is_used;
    }

    /// The runs of the packed form in one list. Equal relations have equal runs.
    std::vector<uint32_t> runs() const {
        return relation_.read_packed([&](const MataNfa* nfa) {
            std::vector<uint32_t> all;
            for (uint32_t state = 0; state < num_of_states(); ++state) {
                detail::for_each_run(nfa, state, [&](const MataRun& run) {
                    for (const uint32_t target : detail::items(run.targets))
                        all.insert(all.end(), {state, run.first, run.last, target});
                });
            }
            return all;
        });
    }

    detail::Relation relation_;
};

inline Delta defragment(const Delta& delta, const BoolVector& is_staying, const std::vector<State>& renaming) {
    return Delta(delta).defragment(is_staying, renaming);
}

} // namespace mata::nfa
