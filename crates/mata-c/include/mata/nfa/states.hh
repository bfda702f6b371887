// The methods of Nfa that find states.
#pragma once

#include "mata/nfa/automaton.hh"

namespace mata::detail {

/// The states that have a distance, by a function of the C interface that gives those.
nfa::StateSet states_at_a_distance(auto distances_of, const nfa::Nfa& nfa) {
    const auto distances = collect(distances_of, nfa.handle());
    nfa::StateSet states;
    for (nfa::State state = 0; state < distances.size(); ++state) {
        if (distances[state] != MATA_NONE) states.push_back(state);
    }
    return states;
}

std::vector<nfa::State> distances(auto distances_of, const nfa::Nfa& nfa) {
    auto distances = collect<std::vector<nfa::State>>(distances_of, nfa.handle());
    // libmata has one entry more than there are states.
    distances.push_back(MATA_NONE);
    std::ranges::replace(distances, nfa::State{MATA_NONE}, nfa::Limits::max_state);
    return distances;
}

/// Whether a word is read symbol by symbol with `post`. The library would follow the epsilons, and
/// would first compare all lent rows, which takes longer than reading a word.
inline bool reads_stepwise(const nfa::Nfa& nfa, bool use_epsilon) {
    return !use_epsilon && (nfa.delta.detail_relation().has_lent_rows() || get<bool>(mata_has_epsilon, language(nfa)));
}

inline nfa::StateSet states_after(const MataNfa* nfa, const auto& states, const Word& word) {
    return collect<nfa::StateSet>(mata_states_after, nfa, span(narrow_all(states)), span(word), budget());
}

} // namespace mata::detail

namespace mata::nfa {

inline StateSet Nfa::get_reachable_states(const std::function<bool(State)>& filter) const {
    if (!filter) return detail::states_at_a_distance(mata_distances_from_initial, *this);
    Nfa passing(num_of_states(), initial);
    passing.initial.filter(filter);
    for (const Transition& it : delta.transitions()) {
        if (filter(it.target)) passing.delta.add(it.source, 0, it.target);
    }
    return detail::states_at_a_distance(mata_distances_from_initial, passing);
}

inline StateSet Nfa::get_terminating_states() const {
    return detail::states_at_a_distance(mata_distances_to_final, *this);
}

inline BoolVector Nfa::get_useful_states(OtherStates initial_states, OtherStates final_states) const {
    detail::NfaHandle copy(detail::with_ends(*this, initial_states, final_states).handle());
    BoolVector is_useful;
    for (const uint32_t name : detail::collect(mata_nfa_trim, copy.address()))
        is_useful.push_back(name == MATA_NONE ? 0 : 1);
    return is_useful;
}

inline std::vector<State> Nfa::distances_from_initial() const {
    return detail::distances(mata_distances_from_initial, *this);
}

inline std::vector<State> Nfa::distances_to_final() const { return detail::distances(mata_distances_to_final, *this); }

inline StateSet Nfa::mk_epsilon_closure(const StateSet& states, const std::vector<Symbol>& epsilons) const {
    StateSet known = states;
    known.filter([&](State state) { return is_state(state); });
    if (epsilons == Word{EPSILON}) return StateSet::set_union(states, detail::states_after(handle(), known, {}));
    // The given symbols become the epsilon, which itself becomes a letter unless it is among them.
    std::vector<Symbol> renaming{EPSILON, 0};
    for (const Symbol epsilon : epsilons) renaming.insert(renaming.end(), {epsilon, EPSILON});
    return StateSet::set_union(states, detail::states_after(detail::renamed(*this, renaming).handle(), known, {}));
}

inline StateSet Nfa::post(const StateSet& states, Symbol symbol, EpsilonClosureOpt closure) const {
    const auto closed = [&](const StateSet& some, EpsilonClosureOpt when) {
        return closure == when || closure == EpsilonClosureOpt::BeforeAndAfter ? mk_epsilon_closure(some) : some;
    };
    const StateSet sources = closed(states, EpsilonClosureOpt::Before);
    // With a closure, reading the epsilon may also mean staying.
    std::vector<State> targets =
        symbol == EPSILON && closure != EpsilonClosureOpt::None ? sources.to_vector() : std::vector<State>();
    for (const State source : sources)
        std::ranges::copy(delta.detail_relation().targets(source, symbol), std::back_inserter(targets));
    return closed(StateSet(targets), EpsilonClosureOpt::After);
}

inline StateSet Delta::get_successors(State state, Symbol symbol, EpsilonClosureOpt closure) const {
    return Nfa(*this).post(state, symbol, closure);
}

inline StateSet Nfa::read_word(const Word& word, bool use_epsilon) const {
    if (!detail::reads_stepwise(*this, use_epsilon)) {
        Word letters = word;
        if (use_epsilon) std::erase(letters, EPSILON);
        return detail::states_after(handle(), initial, letters);
    }
    StateSet states(initial);
    for (const Symbol symbol : word) states = post(states, symbol);
    return states;
}

inline std::optional<State> Nfa::read_word_det(const Word& word) const {
    const StateSet states = read_word(word);
    return states.empty() ? std::nullopt : std::optional(states.front());
}

inline std::pair<Run, bool> Nfa::get_word_for_path(const Run& run) const {
    Run found;
    for (size_t at = 1; at < run.path.size(); ++at) {
        const auto steps = delta.get_transitions_between(run.path[at - 1], run.path[at]);
        if (steps.empty()) return {{}, false};
        found.word.push_back(steps.front().symbol);
    }
    return {found, true};
}

inline void Nfa::tarjan_scc_discover(const TarjanDiscoverCallback& callback, OtherStates initial_states) const {
    const StateSet reachable =
        initial_states ? detail::with_ends(*this, initial_states).get_reachable_states() : get_reachable_states();
    detail::Lists components;
    detail::check(mata_components(handle(), components.address()));
    for (size_t index = components.size(); index-- > 0;) {
        const MataList& list = components[index];
        const std::vector<State> component(list.data, list.data + list.len);
        if (!reachable.contains(component.front())) continue;
        for (const State state : component) {
            if (callback.state_discover && callback.state_discover(state)) return;
            if (!callback.succ_state_discover) continue;
            for (const State next : delta.get_successors(state)) callback.succ_state_discover(state, next);
        }
        if (callback.scc_state_discover) std::ranges::for_each(component, std::ref(callback.scc_state_discover));
        if (callback.scc_discover && callback.scc_discover(component, {})) return;
    }
}

} // namespace mata::nfa
