// Questions about automata and their words.
#pragma once

#include "mata/nfa/states.hh"

namespace mata::detail {

/// Asks a question of the C interface. If the answer is no, the optional `witness` gets the word.
bool holds(Word* witness, auto question, auto... arguments) {
    bool answer = false;
    List word;
    check(question(arguments..., &answer, witness ? word.address() : nullptr));
    if (witness && !answer) witness->assign(word.begin(), word.end());
    return answer;
}

std::optional<Word> witness(auto question, auto... arguments) {
    Word word;
    return holds(&word, question, arguments...) ? std::nullopt : std::optional(word);
}

/// An accepting path for `word`, with the symbol of each step.
inline nfa::Run accepting_run(const MataNfa* nfa, const Word& word) {
    List states;
    List symbols;
    check(mata_accepting_run(nfa, span(word), budget(), states.address(), symbols.address()));
    return {{symbols.begin(), symbols.end()}, {states.begin(), states.end()}};
}

inline nfa::Nfa reachable_part(const nfa::Nfa& nfa) {
    nfa::Nfa part = with_ends(nfa, {});
    part.final.clear();
    part.swap_final_nonfinal().trim();
    return part;
}

std::set<Word> word_set(auto function, auto... arguments) {
    Lists lists;
    check(function(arguments..., lists.address()));
    std::set<Word> words;
    for (const MataList& word : lists) words.emplace(word.data, word.data + word.len);
    return words;
}

/// libmata has two methods for inclusion. One serves for both here.
inline void check_inclusion_options(const nfa::ParameterMap& options) {
    choice(options, "algorithm", {"antichains", "naive"});
}

} // namespace mata::detail

namespace mata::nfa {

inline bool Nfa::is_lang_empty(Run* witness) const {
    Word word;
    const bool is_empty = detail::holds(witness ? &word : nullptr, mata_is_empty, detail::language(*this));
    if (witness && !is_empty) *witness = detail::accepting_run(handle(), word);
    return is_empty;
}

inline bool Nfa::is_deterministic() const {
    return initial.size() == 1 && detail::get<bool>(mata_is_deterministic, handle());
}

inline bool Nfa::is_complete(const utils::OrdVector<Symbol>& symbols) const {
    return initial.empty() || detail::get<bool>(mata_is_complete, handle(), detail::span(detail::to_ranges(symbols)));
}

inline bool Nfa::is_complete(const Alphabet* symbols) const {
    return is_complete(get_symbols_to_work_with(*this, symbols));
}

inline bool Nfa::is_acyclic() const {
    return detail::get<bool>(mata_is_acyclic, handle()) ||
           detail::get<bool>(mata_is_acyclic, detail::reachable_part(*this).handle());
}

inline bool Nfa::is_flat() const { return detail::get<bool>(mata_is_flat, detail::reachable_part(*this).handle()); }

inline bool Nfa::is_universal(const Alphabet& symbols, Run* counterexample, const ParameterMap& options) const {
    detail::check_inclusion_options(options);
    const auto ranges = detail::to_ranges(symbols.get_alphabet_symbols());
    return detail::holds(counterexample ? &counterexample->word : nullptr, mata_is_universal, handle(),
                         detail::span(ranges), detail::budget());
}

inline bool Nfa::is_in_lang(const Word& word, bool use_epsilon, bool match_prefix) const {
    if (!detail::reads_stepwise(*this, use_epsilon)) {
        const MataNfa* const packed = detail::language(*this);
        Word letters;
        if (use_epsilon) std::ranges::remove_copy(word, std::back_inserter(letters), EPSILON);
        return detail::get<bool>(match_prefix ? mata_accepts_prefix : mata_accepts, packed,
                                 detail::span(use_epsilon ? letters : word), detail::budget());
    }
    StateSet states(initial);
    for (const Symbol symbol : word) {
        if (match_prefix && final.intersects_with(states)) return true;
        states = post(states, symbol);
    }
    return final.intersects_with(states);
}

inline std::set<Word> Nfa::get_words(size_t max_length) const {
    return detail::word_set(mata_words, handle(), max_length, detail::budget());
}

inline std::optional<Word> Nfa::get_shortest_word(std::optional<Symbol> first_epsilon) const {
    if (first_epsilon == EPSILON) return detail::witness(mata_is_empty, detail::language(*this));
    const auto word =
        detail::witness(mata_is_empty, detail::with_epsilons(*this, first_epsilon.value_or(EPSILON)).get());
    return word && !first_epsilon ? detail::accepting_run(handle(), *word).word : word;
}

inline std::optional<Word> Nfa::get_word_from_complement(const Alphabet* symbols) const {
    const auto ranges = detail::to_ranges(get_symbols_to_work_with(*this, symbols));
    return detail::witness(mata_is_universal, handle(), detail::span(ranges), detail::budget());
}

inline Run Nfa::get_shortest_accepting_run_from_state(State state, const std::vector<State>& /*distances*/) const {
    const States start{state};
    Run run;
    if (detail::with_ends(*this, start).is_lang_empty(&run))
        throw std::invalid_argument("state " + std::to_string(state) + " accepts no word");
    return run;
}

/// Whether `bigger` has every word of `smaller`. Otherwise `counterexample` gets a run of `smaller`.
inline bool is_included(const Nfa& smaller, const Nfa& bigger, Run* counterexample,
                        const Alphabet* /*alphabet*/ = nullptr, const ParameterMap& options = {}) {
    detail::check_inclusion_options(options);
    Word word;
    const bool answer = detail::holds(counterexample ? &word : nullptr, mata_is_subset, detail::language(smaller),
                                      detail::language(bigger), detail::budget());
    if (counterexample && !answer) *counterexample = {word, detail::accepting_run(smaller.handle(), word).path};
    return answer;
}

inline bool is_included(const Nfa& smaller, const Nfa& bigger, const Alphabet* alphabet = nullptr,
                        const ParameterMap& options = {}) {
    return is_included(smaller, bigger, nullptr, alphabet, options);
}

inline bool are_equivalent(const Nfa& left, const Nfa& right, const ParameterMap& options = {}) {
    detail::check_inclusion_options(options);
    return detail::holds(nullptr, mata_is_equivalent, detail::language(left), detail::language(right),
                         detail::budget());
}

inline bool are_equivalent(const Nfa& left, const Nfa& right, const Alphabet* /*alphabet*/,
                           const ParameterMap& options = {}) {
    return are_equivalent(left, right, options);
}

inline std::optional<Word> get_word_from_lang_difference(const Nfa& included, const Nfa& excluded) {
    return detail::witness(mata_is_subset, included.handle(), excluded.handle(), detail::budget());
}

} // namespace mata::nfa
