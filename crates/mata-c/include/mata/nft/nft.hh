// Finite transducers, as automata whose states have levels.
//
// The library works on ranges of letters, where this form needs a state for each letter that is
// copied. So a result also remembers the library's own form. The next operation takes that, unless
// the members have changed since.
#pragma once

#include "mata/nfa/builder.hh"
#include "mata/nft/types.hh"

namespace mata::nft {

class Nft : public nfa::Nfa {
  public:
    Levels levels;
    /// The name that `levels.num_of_levels` has in libmata 1.22.
    size_t& num_of_levels = levels.num_of_levels;

    Nft() = default;
    /// The states that `of_states` leaves out have level 0.
    explicit Nft(Nfa nfa, Levels of_states) : Nfa(std::move(nfa)), levels(std::move(of_states)) {
        if (levels.size() < num_of_states()) levels.resize(num_of_states(), DEFAULT_LEVEL);
    }
    /// With all states at level 0, it has the same word of `nfa` on each tape.
    explicit Nft(Nfa nfa, size_t tapes = 1, Level level = DEFAULT_LEVEL)
        : Nfa(std::move(nfa)), levels(tapes, num_of_states(), level) {}
    explicit Nft(Delta transitions, States initial_states = {}, States final_states = {}, Levels of_states = {},
                 Alphabet* symbols = nullptr)
        : Nft(Nfa(std::move(transitions), std::move(initial_states), std::move(final_states), symbols),
              std::move(of_states)) {}
    explicit Nft(size_t count, States initial_states = {}, States final_states = {}, Levels of_states = {},
                 Alphabet* symbols = nullptr)
        : Nft(Delta(count), std::move(initial_states), std::move(final_states), std::move(of_states), symbols) {}
    /// The order of arguments in libmata 1.22.
    explicit Nft(size_t count, States initial_states, States final_states, std::vector<Level> of_states, size_t tapes,
                 Alphabet* symbols = nullptr)
        : Nft(count, std::move(initial_states), std::move(final_states), Levels(tapes, std::move(of_states)), symbols) {
    }

    static Nft with_levels(Levels of_states, size_t count = 0, States initial_states = {}, States final_states = {},
                           Alphabet* symbols = nullptr) {
        return Nft(count, std::move(initial_states), std::move(final_states), std::move(of_states), symbols);
    }
    static Nft with_levels(size_t tapes, size_t count = 0, States initial_states = {}, States final_states = {},
                           Alphabet* symbols = nullptr) {
        return with_levels(Levels(tapes), count, std::move(initial_states), std::move(final_states), symbols);
    }

    // These are written out, since `num_of_levels` must stay bound to this object.
    Nft(const Nft& other) : Nfa(other), levels(other.levels), origin_(other.origin_) {}
    Nft(Nft&& other) noexcept { *this = std::move(other); }
    Nft& operator=(const Nft& other) {
        if (this != &other) *this = Nft(other);
        return *this;
    }
    Nft& operator=(Nft&& other) noexcept {
        levels = std::move(other.levels);
        origin_ = std::move(other.origin_);
        Nfa::operator=(std::move(other));
        return *this;
    }
    ~Nft() = default;

    /// For the other headers, and not a part of the API. The result is trimmed, and has no jump.
    static Nft detail_adopt(detail::TransducerHandle transducer) {
        detail::NfaHandle packed;
        detail::List of_states;
        detail::check(
            mata_transducer_to_levels(transducer.get(), detail::budget(), packed.address(), of_states.address()));
        const auto tapes = detail::get<size_t>(mata_transducer_num_tapes, transducer.get());
        Nft nft(Nfa::detail_adopt(packed), Levels(tapes, std::vector<Level>(of_states.begin(), of_states.end())));
        nft.origin_ = std::make_shared<const Origin>(Origin{std::move(transducer), std::move(packed), nft.levels});
        return nft;
    }

    /// For the other headers too: the library's own form.
    detail::TransducerHandle detail_transducer() const {
        if (is_as_made()) return origin_->transducer;
        return detail::make<detail::TransducerHandle>(mata_transducer_from_levels, handle(), detail::span(all_levels()),
                                                      num_of_levels, detail::budget());
    }

    void clear() {
        Nfa::clear();
        levels.clear();
    }
    bool is_identical(const Nft& other) const {
        return num_of_levels == other.num_of_levels && all_levels() == other.all_levels() && Nfa::is_identical(other);
    }

    State add_state() { return add_state_with_level(DEFAULT_LEVEL); }
    State add_state(State state) { return add_state_with_level(state, level_of(state)); }
    State add_state_with_level(Level level) { return add_state_with_level(num_of_states(), level); }
    State add_state_with_level(State state, Level level) {
        levels.set(Nfa::add_state(state), level);
        return state;
    }
    size_t num_of_states_with_level(Level level) const { return levels.count(level); }

    /// Adds a path whose symbols go to the tapes in turn, and returns its last state. If the word ends
    /// within a round, its last transition jumps.
    State insert_word(State source, const Word& word, State target) {
        const size_t first_new = std::max({num_of_states(), source + 1, target + 1});
        Nfa::insert_word(source, word, target);
        Level level = level_of(source);
        for (State state = first_new; state < num_of_states(); ++state)
            levels.set(state, level = levels.next_level_after(level));
        if (levels.size() < num_of_states()) levels.resize(num_of_states(), DEFAULT_LEVEL);
        return target;
    }
    State insert_word(State source, const Word& word) { return insert_word(source, word, new_state_beside(source)); }
    /// Adds a path that reads one symbol on each tape.
    State add_transition(State source, const Word& symbols, State target) {
        return insert_word(source, symbols, target);
    }
    State add_transition(State source, const Word& symbols) { return insert_word(source, symbols); }

    /// Adds a path that reads one word on each tape.
    State insert_word_by_levels(State source, const std::vector<Word>& words, State target) {
        if (words.size() != num_of_levels) throw std::invalid_argument("there must be one word for each tape");
        Word interleaved;
        for (size_t at = 0; std::ranges::any_of(words, [&](const Word& it) { return at < it.size(); }); ++at) {
            for (const Word& word : words) interleaved.push_back(at < word.size() ? word[at] : EPSILON);
        }
        return insert_word(source, interleaved, target);
    }
    State insert_word_by_levels(State source, const std::vector<Word>& words) {
        return insert_word_by_levels(source, words, new_state_beside(source));
    }
    State insert_word_by_parts(State source, const std::vector<Word>& words, State target) {
        return insert_word_by_levels(source, words, target);
    }
    State insert_word_by_parts(State source, const std::vector<Word>& words) {
        return insert_word_by_levels(source, words);
    }

    /// Adds a loop that copies each of the symbols to all tapes.
    Nft& insert_identity(State state, const Word& symbols, JumpMode /*mode*/ = {}) {
        for (const Symbol symbol : symbols) insert_word(state, Word(num_of_levels, symbol), state);
        return *this;
    }
    Nft& insert_identity(State state, Symbol symbol, JumpMode /*mode*/ = {}) {
        return insert_identity(state, Word{symbol});
    }
    Nft& insert_identity(State state, const Alphabet* symbols, JumpMode /*mode*/ = {}) {
        return insert_identity(state, symbols->get_alphabet_symbols().to_vector());
    }

    bool contains_jump_transitions() const {
        const auto jumps = [&](const Transition& it) {
            return level_of(it.target) != levels.next_level_after(level_of(it.source));
        };
        return !is_as_made() && std::ranges::any_of(delta.transitions(), jumps);
    }

    Nft& trim(StateRenaming* renaming = nullptr) {
        if (!renaming && is_as_made()) return *this;
        StateRenaming own;
        StateRenaming& names = renaming ? *renaming : own;
        Nfa::trim(&names);
        std::vector<Level> kept(num_of_states());
        for (const auto& [old, state] : names) kept[state] = level_of(old);
        levels = std::move(kept);
        return *this;
    }

    /// Removes the rounds that read nothing on any tape. The result has no jumps, and is trimmed.
    void remove_epsilon() {
        if (!is_as_made()) *this = detail_adopt(detail_transducer());
    }
    Nft unwind_jumps() const { return is_as_made() ? *this : detail_adopt(detail_transducer()); }

    Nft& concatenate(const Nft& other) { return join(other, &Nfa::concatenate); }
    Nft& unite_nondet_with(const Nft& other) { return this == &other ? *this : join(other, &Nfa::unite_nondet_with); }

    /// The transducer with `symbol` for every letter, except on the tapes in `kept`.
    Nft get_one_letter_aut(const std::set<Level>& kept = {}, Symbol symbol = 'x') const {
        Nft result(num_of_states(), initial, final, levels);
        const MataNfa* const packed = handle();
        for (uint32_t state = 0; state < num_of_states(); ++state) {
            const bool is_kept = kept.contains(level_of(state));
            detail::for_each_run(packed, state, [&](const MataRun& run) {
                for (const uint32_t target : detail::items(run.targets)) {
                    if (is_kept) result.delta.detail_relation().add(state, run.first, run.last, target);
                    if (!is_kept && run.first != EPSILON) result.delta.add(state, symbol, target);
                    if (!is_kept && run.last == EPSILON) result.delta.add(state, EPSILON, target);
                }
            });
        }
        return result;
    }

    /// The tuples that have a word of `nfa` on `tape`, with or without that tape.
    Nft apply(const Nfa& nfa, Level tape = 0, bool drops_tape = true, JumpMode /*mode*/ = {}) const {
        const auto words =
            detail::make<detail::TransducerHandle>(mata_transducer_identity, nfa.handle(), size_t{1}, detail::budget());
        return detail_adopt(detail::make<detail::TransducerHandle>(mata_transducer_compose, detail_transducer().get(),
                                                                   tape, words.get(), size_t{0}, !drops_tape,
                                                                   detail::budget()));
    }
    Nft apply(const Word& word, Level tape = 0, bool drops_tape = true, JumpMode /*mode*/ = {}) const {
        return apply(nfa::builder::create_single_word_nfa(word), tape, drops_tape);
    }

    /// Whether the tuple of one word for each tape is accepted.
    bool is_in_lang_by_levels(const std::vector<Word>& words) const {
        std::vector<MataSpan> spans;
        std::ranges::transform(words, std::back_inserter(spans), detail::span);
        return detail::get<bool>(mata_transducer_accepts, detail_transducer().get(), spans.data(), spans.size(),
                                 detail::budget());
    }
    bool is_tuple_in_lang(const std::vector<Word>& words) const { return is_in_lang_by_levels(words); }

    /// The automaton without its levels. For one tape, that has the words of the transducer.
    Nfa to_nfa_copy() const { return static_cast<const Nfa&>(*this); }
    Nfa to_nfa_move() { return static_cast<Nfa&&>(*this); }

    std::string print_to_dot(bool as_ascii = false, bool as_ranges = false, int max_label_length = -1) const {
        return detail::to_dot(*this, as_ascii, as_ranges, max_label_length, nullptr, all_levels());
    }
    void print_to_dot(std::ostream& output, bool as_ascii = false, bool as_ranges = false,
                      int max_label_length = -1) const {
        output << print_to_dot(as_ascii, as_ranges, max_label_length);
    }
    std::string print_to_mata() const {
        std::ostringstream text;
        text << "@NFT-explicit\n%Alphabet-auto\n%Initial";
        for (const State state : initial) text << " q" << state;
        text << "\n%Final";
        for (const State state : final) text << " q" << state;
        text << "\n%Levels";
        for (State state = 0; state < num_of_states(); ++state) text << " q" << state << ':' << level_of(state);
        text << "\n%LevelsNum " << num_of_levels << '\n';
        for (const Transition& it : delta.transitions())
            text << 'q' << it.source << ' ' << it.symbol << " q" << it.target << '\n';
        return text.str();
    }
    void print_to_mata(std::ostream& output) const { output << print_to_mata() << std::flush; }
    friend std::ostream& operator<<(std::ostream& output, const Nft& nft) { return output << nft.print_to_mata(); }

    // What an Nfa does under these names would ignore the levels.
    void is_in_lang(...) const = delete;
    void is_in_lang_prefix(...) const = delete;
    void is_prefix_in_lang(...) const = delete;
    void is_universal(...) const = delete;
    void get_words(...) const = delete;
    void make_complete(...) = delete;

  private:
    /// The library's own form, and the members that were made from it.
    struct Origin {
        detail::TransducerHandle transducer;
        /// This owner makes any edit go to a copy, which has another address.
        detail::NfaHandle packed;
        Levels levels;
    };

    bool is_as_made() const {
        return origin_ && origin_->packed.get() == handle() && origin_->levels.num_of_levels == num_of_levels &&
               origin_->levels == levels;
    }

    Level level_of(State state) const { return state < levels.size() ? levels[state] : DEFAULT_LEVEL; }

    std::vector<Level> all_levels() const {
        std::vector<Level> all = levels;
        all.resize(detail::view(handle()).num_states, DEFAULT_LEVEL);
        return all;
    }

    State new_state_beside(State source) { return add_state_with_level(level_of(add_state(source))); }

    Nft& join(const Nft& other, Nfa& (Nfa::*join_automata)(const Nfa&)) {
        if (num_of_levels != other.num_of_levels)
            throw std::invalid_argument("the transducers differ in their number of tapes");
        Levels both(num_of_levels, all_levels());
        both.append(other.all_levels());
        (this->*join_automata)(other);
        levels = std::move(both);
        return *this;
    }

    std::shared_ptr<const Origin> origin_;
};

} // namespace mata::nft

namespace mata::detail {

/// Calls a function of the C interface that makes a transducer.
nft::Nft build_transducer(auto function, auto... arguments) {
    return nft::Nft::detail_adopt(make<TransducerHandle>(function, arguments..., budget()));
}

} // namespace mata::detail

namespace mata::nft {

/// The tuples of both that agree on two tapes. The tapes before those come first, then the shared one
/// unless it is dropped, and then the tapes after them. In both groups those of `left` come first.
inline Nft compose(const Nft& left, const Nft& right, Level left_tape = 1, Level right_tape = 0,
                   bool drops_shared = true, JumpMode /*mode*/ = {}) {
    return detail::build_transducer(mata_transducer_compose, left.detail_transducer().get(), left_tape,
                                    right.detail_transducer().get(), right_tape, !drops_shared);
}

/// The transducer of these tapes alone.
inline Nft project_to(const Nft& nft, const utils::OrdVector<Level>& tapes, JumpMode /*mode*/ = {}) {
    return detail::build_transducer(mata_transducer_project, nft.detail_transducer().get(),
                                    detail::span(tapes.to_vector()));
}
inline Nft project_to(const Nft& nft, Level tape, JumpMode /*mode*/ = {}) {
    return project_to(nft, utils::OrdVector<Level>{tape});
}

/// The transducer without these tapes.
inline Nft project_out(const Nft& nft, const utils::OrdVector<Level>& tapes, JumpMode /*mode*/ = {}) {
    if (!tapes.empty() && tapes.max() >= nft.num_of_levels)
        throw std::invalid_argument("there is no tape " + std::to_string(tapes.max()));
    utils::OrdVector<Level> all;
    for (Level tape = 0; tape < nft.num_of_levels; ++tape) all.push_back(tape);
    return project_to(nft, all.difference(tapes));
}
inline Nft project_out(const Nft& nft, Level tape, JumpMode /*mode*/ = {}) {
    return project_out(nft, utils::OrdVector<Level>{tape});
}

/// The transducer with its tapes in reverse order.
inline Nft invert_levels(const Nft& nft, JumpMode /*mode*/ = {}) {
    std::vector<Level> tapes;
    for (auto tape = static_cast<Level>(nft.num_of_levels); tape-- > 0;) tapes.push_back(tape);
    return detail::build_transducer(mata_transducer_project, nft.detail_transducer().get(), detail::span(tapes));
}

inline Nft reduce(const Nft& nft) {
    return detail::build_transducer(mata_transducer_reduce, nft.detail_transducer().get());
}
inline Nft remove_epsilon(const Nft& nft) { return nft.unwind_jumps(); }
inline Nft union_nondet(const Nft& left, const Nft& right) { return std::move(Nft(left).unite_nondet_with(right)); }
inline Nft concatenate(const Nft& left, const Nft& right) { return std::move(Nft(left).concatenate(right)); }

/// These two are decidable only if the words of each tuple have one length. Otherwise they throw.
inline bool is_included(const Nft& smaller, const Nft& bigger) {
    return detail::get<bool>(mata_transducer_is_subset, smaller.detail_transducer().get(),
                             bigger.detail_transducer().get(), detail::budget());
}
inline bool are_equivalent(const Nft& left, const Nft& right) {
    return is_included(left, right) && is_included(right, left);
}

// Those of mata::nfa would be found for a transducer, and would compare its paths and not its tuples.
void intersection(const Nft&, const Nft&, auto&&...) = delete;
void is_included(const Nft&, const Nft&, auto&&, auto&&...) = delete;
void are_equivalent(const Nft&, const Nft&, auto&&, auto&&...) = delete;
void complement(const Nft&, auto&&...) = delete;
void determinize(const Nft&, auto&&...) = delete;
void minimize(const Nft&, auto&&...) = delete;
void revert(const Nft&) = delete;
void reduce(const Nft&, auto&&, auto&&...) = delete;
void remove_epsilon(const Nft&, Symbol) = delete;
void concatenate(const Nft&, const Nft&, auto&&, auto&&...) = delete;

} // namespace mata::nft
