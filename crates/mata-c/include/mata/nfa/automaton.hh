// The class Nfa. Include nfa.hh, which adds the definitions of its methods.
#pragma once

#include "mata/nfa/delta.hh"

namespace mata::nfa {

class Nfa {
  protected:
    using States = utils::SparseSet<State>;

  public:
    /// States to take in place of the initial or the final ones.
    using OtherStates = std::optional<std::reference_wrapper<const States>>;

    Delta delta;
    utils::SparseSet<State> initial;
    utils::SparseSet<State> final;
    /// It is not owned, and may be null.
    Alphabet* alphabet = nullptr;
    /// For the user's own data.
    std::unordered_map<std::string, void*> attributes;

    Nfa() = default;
    explicit Nfa(Delta transitions, States initial_states = {}, States final_states = {}, Alphabet* symbols = nullptr)
        : delta(std::move(transitions)), initial(std::move(initial_states)), final(std::move(final_states)),
          alphabet(symbols) {}
    explicit Nfa(size_t count, States initial_states = {}, States final_states = {}, Alphabet* symbols = nullptr)
        : Nfa(Delta(count), std::move(initial_states), std::move(final_states), symbols) {}

    // These two lead to the C interface and back. libmata lacks them.

    /// This automaton for the C interface. The pointer is borrowed, and lasts until the next change.
    const MataNfa* handle() const { return delta.detail_relation().packed(initial, final); }
    /// A copy of an automaton of the C interface. Only its highest symbol stays an epsilon.
    static Nfa from_handle(const MataNfa* handle) { return detail_adopt(detail::NfaHandle(handle)); }

    /// For the other headers, and not a part of the API.
    static Nfa detail_adopt(detail::NfaHandle packed) {
        MataView view = detail::view(packed.get());
        if (view.first_epsilon != EPSILON) {
            detail::check(mata_nfa_set_first_epsilon(packed.address(), EPSILON));
            view = detail::view(packed.get());
        }
        Nfa nfa;
        nfa.initial.detail_insert_new(detail::items(view.initial));
        nfa.final.detail_insert_new(detail::items(view.finals));
        nfa.delta.detail_relation() = detail::Relation(view.num_states, std::move(packed));
        return nfa;
    }

    size_t num_of_states() const {
        return std::max({delta.num_of_states(), initial.domain_size(), final.domain_size()});
    }
    bool is_state(const State& state) const { return state < num_of_states(); }
    static bool is_epsilon(Symbol symbol) { return symbol == EPSILON; }
    /// Whether the two have the same initial states, final states and transitions.
    bool is_identical(const Nfa& other) const {
        return initial == other.initial && final == other.final && delta == other.delta;
    }

    // In edits.hh.

    inline void clear();
    inline State add_state();
    inline State add_state(State state);
    /// Adds a path that reads a nonempty word, and returns its last state.
    inline State insert_word(State source, const Word& word, State target);
    inline State insert_word(State source, const Word& word);
    /// Makes a new state the only initial one, if there are several or `force_new_state` is set.
    inline Nfa& unify_initial(bool force_new_state = false);
    inline Nfa& unify_final(bool force_new_state = false);
    inline Nfa& swap_final_nonfinal();
    /// Removes the states that lie on no accepting path. The others keep their order.
    inline Nfa& trim(StateRenaming* renaming = nullptr);
    inline void remove_epsilon(Symbol epsilon = EPSILON);
    inline Nfa& concatenate(const Nfa& other);
    inline Nfa& unite_nondet_with(const Nfa& other);
    /// Sends the missing transitions to `sink`, or to a new state. Says whether any was missing.
    inline bool make_complete(const utils::OrdVector<Symbol>& symbols, std::optional<State> sink = std::nullopt);
    inline bool make_complete(const Alphabet* symbols = nullptr, std::optional<State> sink = std::nullopt);
    inline Nfa& complement_deterministic(const utils::OrdVector<Symbol>& symbols,
                                         std::optional<State> sink = std::nullopt);

    // In constructions.hh.

    inline Nfa decode_utf8() const;
    /// The automaton with `symbol` on every transition.
    inline Nfa get_one_letter_aut(Symbol symbol = 'x') const;
    inline void get_one_letter_aut(Nfa& result) const;
    inline void fill_alphabet(OnTheFlyAlphabet& filled) const;

    // In states.hh.

    /// The states that an initial one reaches, through states that pass the optional `filter`.
    inline StateSet get_reachable_states(const std::function<bool(State)>& filter = nullptr) const;
    inline StateSet get_terminating_states() const;
    inline BoolVector get_useful_states(OtherStates initial_states = {}, OtherStates final_states = {}) const;
    /// Lengths of shortest words. Where there is none, the entry is Limits::max_state.
    inline std::vector<State> distances_from_initial() const;
    inline std::vector<State> distances_to_final() const;
    inline StateSet mk_epsilon_closure(const StateSet& states, const std::vector<Symbol>& epsilons = {EPSILON}) const;
    inline StateSet post(const StateSet& states, Symbol symbol,
                         EpsilonClosureOpt closure = EpsilonClosureOpt::None) const;
    StateSet post(State state, Symbol symbol, EpsilonClosureOpt closure) const {
        return post(StateSet{state}, symbol, closure);
    }
    const StateSet& post(State state, Symbol symbol) const { return delta.get_successors(state, symbol); }
    /// The states that a word leads to. Without `use_epsilon`, the epsilon is a symbol like any other.
    inline StateSet read_word(const Word& word, bool use_epsilon = false) const;
    StateSet read_word(const Run& run, bool use_epsilon = false) const { return read_word(run.word, use_epsilon); }
    inline std::optional<State> read_word_det(const Word& word) const;
    std::optional<State> read_word_det(const Run& run) const { return read_word_det(run.word); }
    /// The word along `run.path`, and whether that is a path.
    inline std::pair<Run, bool> get_word_for_path(const Run& run) const;

    /// Any of these may be empty. One that returns true ends the walk.
    struct TarjanDiscoverCallback {
        std::function<bool(State)> state_discover;
        std::function<bool(const std::vector<State>&, const std::vector<State>&)> scc_discover;
        std::function<void(State)> scc_state_discover;
        std::function<void(State, State)> succ_state_discover;
    };
    /// Reports the reachable strongly connected components, each after all that it leads to.
    inline void tarjan_scc_discover(const TarjanDiscoverCallback& callback, OtherStates initial_states = {}) const;

    // In questions.hh.

    /// Whether no word is accepted. Otherwise `witness` gets an accepting run.
    inline bool is_lang_empty(Run* witness = nullptr) const;
    bool is_lang_empty_scc() const { return is_lang_empty(); }
    inline bool is_deterministic() const;
    inline bool is_complete(const utils::OrdVector<Symbol>& symbols) const;
    inline bool is_complete(const Alphabet* symbols = nullptr) const;
    /// These two look at the reachable states.
    inline bool is_acyclic() const;
    inline bool is_flat() const;
    inline bool is_universal(const Alphabet& symbols, Run* counterexample = nullptr,
                             const ParameterMap& options = {}) const;
    bool is_universal(const Alphabet& symbols, const ParameterMap& options) const {
        return is_universal(symbols, nullptr, options);
    }

    /// Without `use_epsilon`, the epsilon is a symbol like any other. With `match_prefix`, a prefix will do.
    inline bool is_in_lang(const Word& word, bool use_epsilon = false, bool match_prefix = false) const;
    // As templates these lose to the ones for words, so that `is_in_lang({})` asks about the empty word.
    template <class = void> bool is_in_lang(const Run& run, bool use_epsilon = false, bool match_prefix = false) const {
        return is_in_lang(run.word, use_epsilon, match_prefix);
    }
    template <class = void> bool is_in_lang_prefix(const Run& run, bool use_epsilon = false) const {
        return is_in_lang(run, use_epsilon, true);
    }
    template <class = void> bool is_prefix_in_lang(const Run& run, bool use_epsilon = false) const {
        return is_in_lang(run, use_epsilon, true);
    }
    bool is_in_lang_prefix(const Word& word, bool use_epsilon = false) const {
        return is_in_lang(word, use_epsilon, true);
    }
    bool is_prefix_in_lang(const Word& word, bool use_epsilon = false) const {
        return is_in_lang(word, use_epsilon, true);
    }

    inline std::set<Word> get_words(size_t max_length) const;
    /// An accepted word, without the symbols from `first_epsilon` up. With none, it has all symbols of its path.
    std::optional<Word> get_word(std::optional<Symbol> first_epsilon = EPSILON) const {
        return get_shortest_word(first_epsilon);
    }
    inline std::optional<Word> get_shortest_word(std::optional<Symbol> first_epsilon = EPSILON) const;
    inline std::optional<Word> get_word_from_complement(const Alphabet* symbols = nullptr) const;
    inline Run get_shortest_accepting_run_from_state(State state, const std::vector<State>& distances) const;

    // In printing.hh.

    /// A label may have characters for symbols, have ranges, and be cut at a length unless that is -1.
    inline std::string print_to_dot(bool as_ascii = false, bool as_ranges = false, int max_label_length = -1,
                                    const Alphabet* names = nullptr) const;
    inline void print_to_dot(std::ostream& output, bool as_ascii = false, bool as_ranges = false,
                             int max_label_length = -1, const Alphabet* names = nullptr) const;
    inline void print_to_dot(const std::string& path, bool as_ascii = false, bool as_ranges = false,
                             int max_label_length = -1, const Alphabet* names = nullptr) const;
    /// Without this one, a path in quotes would be taken for `as_ascii`.
    template <class... Options> void print_to_dot(const char* path, Options... options) const {
        print_to_dot(std::string(path), options...);
    }
    inline std::string print_to_mata(const Alphabet* names = nullptr) const;
    inline void print_to_mata(std::ostream& output, const Alphabet* names = nullptr) const;
    inline void print_to_mata(const std::string& path, const Alphabet* names = nullptr) const;
    friend std::ostream& operator<<(std::ostream& output, const Nfa& nfa) { return output << nfa.print_to_mata(); }

  private:
    /// Lets a function of the C interface edit the automaton.
    inline Nfa& edit(auto function, auto... arguments);
    /// Takes the states and transitions of `other`, and keeps the alphabet and the attributes.
    inline Nfa& replace_by(Nfa other);
};

/// The symbols of `shared`, or else of the automaton's own alphabet, or else of its transitions.
inline utils::OrdVector<Symbol> get_symbols_to_work_with(const Nfa& nfa, const Alphabet* shared = nullptr) {
    const Alphabet* const alphabet = shared ? shared : nfa.alphabet;
    return alphabet ? alphabet->get_alphabet_symbols() : nfa.delta.get_used_symbols();
}

} // namespace mata::nfa

namespace mata::detail {

/// Calls a function of the C interface that makes an automaton.
nfa::Nfa build(auto function, auto... arguments) { return nfa::Nfa::detail_adopt(make(function, arguments...)); }

/// The automaton behind a pointer or a reference of any kind.
const nfa::Nfa& referent(const auto& reference) {
    if constexpr (requires { *reference; }) {
        if (!reference) throw std::invalid_argument("a pointer to an automaton is null");
        return *reference;
    } else {
        return reference;
    }
}

/// An automaton of the same words, for the operations that do not care about its states.
inline const MataNfa* language(const nfa::Nfa& nfa) {
    const MataNfa* const useful = nfa.delta.detail_relation().useful_part(nfa.initial, nfa.final);
    return useful ? useful : nfa.handle();
}

/// A copy with other initial states, or other final states.
inline nfa::Nfa with_ends(const nfa::Nfa& nfa, nfa::Nfa::OtherStates initial, nfa::Nfa::OtherStates finals = {}) {
    nfa::Nfa copy(nfa.delta, initial ? initial->get() : nfa.initial, finals ? finals->get() : nfa.final, nfa.alphabet);
    copy.delta.allocate(nfa.num_of_states());
    return copy;
}

/// The automaton in which the symbols from `first_epsilon` up read nothing.
inline NfaHandle with_epsilons(const nfa::Nfa& nfa, Symbol first_epsilon) {
    NfaHandle copy(nfa.handle());
    if (first_epsilon != nfa::EPSILON) check(mata_nfa_set_first_epsilon(copy.address(), first_epsilon));
    return copy;
}

/// The automaton with symbols replaced. `renaming` holds pairs of an old symbol and a new one.
inline nfa::Nfa renamed(const nfa::Nfa& nfa, const std::vector<Symbol>& renaming) {
    return build(mata_rename_symbols, nfa.handle(), span(renaming), budget());
}

inline void copy_renaming(const List& names, nfa::StateRenaming& renaming) {
    renaming.clear();
    for (nfa::State old = 0; old < names.size(); ++old) {
        if (names[old] != MATA_NONE) renaming.emplace(old, names[old]);
    }
}

} // namespace mata::detail
