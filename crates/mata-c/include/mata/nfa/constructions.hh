// New automata from old ones.
#pragma once

#include "mata/nfa/automaton.hh"

namespace mata::nfa {

using ProductMap = std::unordered_map<std::pair<State, State>, State>;

inline Nfa union_nondet(const Nfa& left, const Nfa& right) {
    Nfa result = detail::build(mata_union, left.handle(), right.handle(), detail::budget());
    result.alphabet = left.alphabet;
    return result;
}

namespace algorithms {

/// The states of `right` follow those of `left`. With `use_epsilon`, transitions under `epsilon` join the two.
inline Nfa concatenate_eps(const Nfa& left, const Nfa& right, const Symbol& epsilon, bool use_epsilon = false,
                           StateRenaming* left_renaming = nullptr, StateRenaming* right_renaming = nullptr) {
    if (left.initial.empty() || left.final.empty() || right.initial.empty() || right.final.empty()) return {};
    Nfa result = use_epsilon
                     ? detail::build(mata_concat_with_epsilon, left.handle(), right.handle(), epsilon, detail::budget())
                     : detail::build(mata_concat, left.handle(), right.handle(), detail::budget());
    const auto shift = [](StateRenaming* renaming, size_t count, State offset) {
        if (renaming) renaming->clear();
        for (State state = 0; renaming && state < count; ++state) renaming->emplace(state, state + offset);
    };
    shift(left_renaming, left.num_of_states(), 0);
    shift(right_renaming, right.num_of_states(), left.num_of_states());
    return result;
}

/// The automaton of the reachable pairs. One side takes a symbol from `first_epsilon` up while the other waits.
inline Nfa product(const Nfa& left, const Nfa& right, const std::function<bool(State, State)>& is_final,
                   Symbol first_epsilon = EPSILON, ProductMap* states = nullptr) {
    detail::NfaHandle packed;
    detail::List pairs;
    detail::check(mata_product(detail::with_epsilons(left, first_epsilon).get(),
                               detail::with_epsilons(right, first_epsilon).get(), detail::budget(), packed.address(),
                               pairs.address()));
    Nfa result = Nfa::detail_adopt(std::move(packed));
    result.final.clear();
    for (State state = 0; 2 * state < pairs.size(); ++state) {
        const std::pair<State, State> pair(pairs[2 * state], pairs[2 * state + 1]);
        if (is_final(pair.first, pair.second)) result.final.insert(state);
        if (states) (*states)[pair] = state;
    }
    return result;
}

} // namespace algorithms

inline Nfa concatenate(const Nfa& left, const Nfa& right, bool use_epsilon = false,
                       StateRenaming* left_renaming = nullptr, StateRenaming* right_renaming = nullptr) {
    return algorithms::concatenate_eps(left, right, EPSILON, use_epsilon, left_renaming, right_renaming);
}

inline Nfa concatenate_nth_power(const Nfa& nfa, unsigned power) {
    return detail::build(mata_repeat, nfa.handle(), power, power, detail::budget());
}

inline Nfa product(const Nfa& left, const Nfa& right,
                   ProductFinalStateCondition condition = ProductFinalStateCondition::And,
                   Symbol first_epsilon = EPSILON, ProductMap* states = nullptr) {
    const bool needs_both = condition == ProductFinalStateCondition::And;
    const auto is_final = [&](State p, State q) {
        return needs_both ? left.final[p] && right.final[q] : left.final[p] || right.final[q];
    };
    return algorithms::product(left, right, is_final, first_epsilon, states);
}

inline Nfa intersection(const Nfa& left, const Nfa& right, Symbol first_epsilon = EPSILON,
                        ProductMap* states = nullptr) {
    if (left.final.empty() || right.final.empty()) return {};
    if (states || first_epsilon != EPSILON)
        return product(left, right, ProductFinalStateCondition::And, first_epsilon, states);
    // Deferring gains nothing for a small product, or for a client that has not trimmed the last one.
    constexpr size_t FEW_PAIRS = 64;
    const bool is_trimming =
        !left.delta.detail_relation().is_deferred() && !right.delta.detail_relation().is_deferred();
    if (!is_trimming || left.num_of_states() * right.num_of_states() <= FEW_PAIRS) {
        detail::NfaHandle packed;
        detail::check(mata_product(left.handle(), right.handle(), detail::budget(), packed.address(), nullptr));
        return Nfa::detail_adopt(std::move(packed));
    }
    detail::DeferredProduct both{detail::NfaHandle(left.handle()),
                                 detail::NfaHandle(right.handle()),
                                 {},
                                 left.initial.size() * right.initial.size()};
    both.useful = detail::make(mata_intersect, both.left.get(), both.right.get(), detail::budget());
    const MataView useful = detail::view(both.useful.get());
    Nfa result;
    for (size_t at = 0; at < both.num_initial; ++at)
        result.initial.insert(detail::DeferredProduct::initial_state(useful, at));
    result.final.detail_insert_new(detail::items(useful.finals));
    result.delta.detail_relation() = detail::Relation(std::move(both));
    return result;
}

/// The union of two complete deterministic automata, which is one too.
inline Nfa union_det_complete(const Nfa& left, const Nfa& right) {
    if (left.initial.empty() || right.initial.empty()) return left.initial.empty() ? right : left;
    return product(left, right, ProductFinalStateCondition::Or);
}

inline Nfa complement(const Nfa& nfa, const utils::OrdVector<Symbol>& symbols, const ParameterMap& options = {}) {
    const bool minimizes = detail::choice(options, "algorithm", {"classical", "brzozowski"}) == "brzozowski" ||
                           detail::choice(options, "minimize", {"false", "true"}) == "true";
    const auto operand = minimizes ? detail::make(mata_minimize, nfa.handle(), detail::budget()) : detail::NfaHandle();
    return detail::build(mata_complement, minimizes ? operand.get() : nfa.handle(),
                         detail::span(detail::to_ranges(symbols)), detail::budget());
}

inline Nfa complement(const Nfa& nfa, const Alphabet& alphabet, const ParameterMap& options = {}) {
    return complement(nfa, alphabet.get_alphabet_symbols(), options);
}

/// The minimal deterministic automaton. That of no words has one state.
inline Nfa minimize(const Nfa& nfa, const ParameterMap& options = {}) {
    const bool is_hopcroft = detail::choice(options, "algorithm", {"brzozowski", "hopcroft"}) == "hopcroft";
    Nfa minimal = detail::build(mata_minimize, detail::language(nfa), detail::budget());
    return minimal.initial.empty() && !is_hopcroft ? Nfa(1, {0}) : minimal;
}

} // namespace mata::nfa

namespace mata::detail {

/// Shows `is_wanted` the states of a finished automaton one by one, with the part of it up to each. At
/// the first that is not wanted, that part is the result.
nfa::Nfa replayed(const nfa::Nfa& whole, auto&& is_wanted) {
    nfa::Nfa part;
    const auto discover = [&](nfa::State state) {
        part.delta.resize_for_states(state);
        if (whole.initial[state]) part.initial.insert(state);
        if (whole.final[state]) part.final.insert(state);
        return is_wanted(part, state);
    };
    // States are numbered as a breadth-first search finds them, so a path leads to each of a part.
    for (nfa::State state = 0; state < whole.initial.domain_size(); ++state) {
        if (!discover(state)) return part;
    }
    for (const nfa::Transition& it : whole.delta.transitions()) {
        const bool is_new = it.target >= part.num_of_states();
        assert(it.target <= part.num_of_states());
        part.delta.add(it);
        if (is_new && !discover(it.target)) return part;
    }
    return whole;
}

/// The subset construction, and the set behind each state.
inline std::pair<nfa::Nfa, std::vector<nfa::StateSet>> subsets_of(const nfa::Nfa& nfa) {
    if (nfa.initial.empty()) return {nfa::Nfa(1, {0}), {nfa::StateSet()}};
    NfaHandle packed;
    Lists lists;
    check(mata_determinize(nfa.handle(), budget(), packed.address(), lists.address()));
    std::vector<nfa::StateSet> subsets;
    for (const MataList& list : lists) subsets.emplace_back(items(list));
    return {nfa::Nfa::detail_adopt(std::move(packed)), std::move(subsets)};
}

} // namespace mata::detail

namespace mata::nfa {

/// `discover` is called after the construction, and can only cut its result short.
inline Nfa
determinize(const Nfa& nfa, std::unordered_map<StateSet, State>* states = nullptr,
            const std::optional<std::function<bool(const Nfa&, State, const StateSet&)>>& discover = std::nullopt) {
    if (!states && !discover && !nfa.initial.empty()) {
        detail::NfaHandle packed;
        detail::check(mata_determinize(nfa.handle(), detail::budget(), packed.address(), nullptr));
        return Nfa::detail_adopt(std::move(packed));
    }
    auto found = detail::subsets_of(nfa);
    auto& subsets = found.second;
    Nfa result = std::move(found.first);
    if (discover)
        result = detail::replayed(
            result, [&](const Nfa& part, State state) { return (*discover)(part, state, subsets[state]); });
    for (State state = 0; states && state < result.num_of_states(); ++state)
        (*states)[std::move(subsets[state])] = state;
    return result;
}

/// The words of `included` that `excluded` lacks. `discover` is as for determinize, and gets both sets.
inline Nfa
lang_difference(const Nfa& included, const Nfa& excluded,
                const std::optional<std::function<bool(const Nfa&, const Nfa&, const StateSet&, const StateSet&, State,
                                                       const Nfa&)>>& discover = std::nullopt) {
    if (!discover) return detail::build(mata_difference, included.handle(), excluded.handle(), detail::budget());
    const auto left = detail::subsets_of(included);
    auto right = detail::subsets_of(excluded);
    right.first.complement_deterministic(included.delta.get_used_symbols());
    right.second.emplace_back();
    ProductMap states;
    const Nfa whole = product(left.first, right.first, ProductFinalStateCondition::And, EPSILON, &states);
    const auto pairs = utils::invert_map(states);
    return detail::replayed(whole, [&](const Nfa& part, State state) {
        const auto [p, q] = pairs.at(state);
        return (*discover)(included, excluded, left.second[p], right.second[q], state, part);
    });
}

/// A smaller automaton of the same words, trimmed. `renaming` gets the old states that live on in it.
inline Nfa reduce(const Nfa& nfa, StateRenaming* renaming = nullptr, const ParameterMap& options = {}) {
    uint32_t flags = 0;
    if (detail::choice(options, "algorithm", {"simulation", "residual"}) == "residual") {
        detail::choice(options, "type", {"after", "with"});
        flags = MATA_REDUCE_RESIDUAL;
        if (detail::choice(options, "direction", {"forward", "backward"}) == "backward") flags |= MATA_REDUCE_BACKWARD;
    }
    detail::NfaHandle packed;
    detail::List names;
    detail::check(mata_reduce(renaming ? nfa.handle() : detail::language(nfa), flags, detail::budget(),
                              packed.address(), renaming ? names.address() : nullptr));
    if (renaming) detail::copy_renaming(names, *renaming);
    return Nfa::detail_adopt(std::move(packed));
}

inline Nfa revert(const Nfa& nfa) { return detail::build(mata_reverse, nfa.handle(), detail::budget()); }
inline Nfa fragile_revert(const Nfa& nfa) { return revert(nfa); }
inline Nfa simple_revert(const Nfa& nfa) { return revert(nfa); }
inline Nfa somewhat_simple_revert(const Nfa& nfa) { return revert(nfa); }

/// The same states and words, without the transitions under `epsilon`.
inline Nfa remove_epsilon(const Nfa& nfa, Symbol epsilon = EPSILON) {
    const auto removed = [](const Nfa& it) {
        return detail::build(mata_remove_epsilon, it.handle(), detail::budget());
    };
    // Another symbol trades places with the epsilon for the time.
    const auto swapped = [&](const Nfa& it) { return detail::renamed(it, {epsilon, EPSILON, EPSILON, epsilon}); };
    Nfa result = epsilon == EPSILON ? removed(nfa) : swapped(removed(swapped(nfa)));
    result.alphabet = nfa.alphabet;
    return result;
}

inline Nfa Nfa::decode_utf8() const { return detail::build(mata_decode_utf8, handle(), detail::budget()); }

inline Nfa Nfa::get_one_letter_aut(Symbol symbol) const {
    std::vector<Symbol> renaming;
    for (const Symbol old : delta.get_used_symbols()) renaming.insert(renaming.end(), {old, symbol});
    return detail::renamed(*this, renaming);
}

inline void Nfa::get_one_letter_aut(Nfa& result) const { result = get_one_letter_aut(); }

inline void Nfa::fill_alphabet(OnTheFlyAlphabet& filled) const { delta.add_symbols_to(filled); }

/// The alphabet of the symbols that the automata use.
OnTheFlyAlphabet create_alphabet(const std::derived_from<Nfa> auto&... nfas) {
    OnTheFlyAlphabet alphabet;
    (nfas.fill_alphabet(alphabet), ...);
    return alphabet;
}

/// The same, for a vector of pointers or of references.
template <class Reference = const Nfa*> OnTheFlyAlphabet create_alphabet(const std::vector<Reference>& nfas) {
    OnTheFlyAlphabet alphabet;
    for (const Reference& nfa : nfas) detail::referent(nfa).fill_alphabet(alphabet);
    return alphabet;
}

inline Run encode_word(const Alphabet* alphabet, const std::vector<std::string>& names) {
    return {.word = alphabet->translate_word(names)};
}

} // namespace mata::nfa
