// What the C++ tests share: a list of tests, checks, and a naive automaton to compare with.
#pragma once

#include <cstdlib>
#include <random>

#include <mata/nfa/builder.hh>

using mata::Symbol, mata::Word;
using mata::nfa::EPSILON, mata::nfa::Nfa, mata::nfa::State, mata::nfa::StateSet, mata::nfa::Transition;

inline std::vector<void (*)()>& all_tests() {
    static std::vector<void (*)()> tests;
    return tests;
}

#define TEST(name)                                                                                                     \
    static void name();                                                                                                \
    [[maybe_unused]] static const auto name##_entry = all_tests().emplace_back(name);                                  \
    static void name()

inline void check(bool holds, const char* what, const char* file, int line) {
    if (holds) return;
    std::cerr << file << ':' << line << ": " << what << " does not hold\n";
    std::abort();
}

#define CHECK(...) check(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)

/// Whether `call` throws an error whose message has these `words`.
bool throws(const std::string& words, auto call) {
    try {
        call();
    } catch (const std::exception& error) {
        return std::string(error.what()).find(words) != std::string::npos;
    }
    return false;
}

/// A number below `bound`. The sequence is the same on every system.
inline unsigned below(size_t bound) {
    static std::mt19937 numbers(7);
    return static_cast<unsigned>(numbers() % bound);
}

inline Word word(const std::string& text) { return {text.begin(), text.end()}; }
inline Nfa regex(const std::string& pattern) { return mata::nfa::builder::create_from_regex(pattern); }

/// All words over a and b, up to a length.
inline std::vector<Word> short_words(size_t max_length) {
    std::vector<Word> words{{}};
    for (size_t at = 0; words[at].size() < max_length; ++at) {
        for (const Symbol symbol : word("ab")) {
            Word longer = words[at];
            longer.push_back(symbol);
            words.push_back(longer);
        }
    }
    return words;
}

struct Naive {
    std::set<Transition> transitions;
    std::set<State> initial, finals;

    Naive() = default;
    explicit Naive(const Nfa& nfa)
        : transitions(nfa.delta.transitions().begin(), nfa.delta.transitions().end()),
          initial(nfa.initial.begin(), nfa.initial.end()), finals(nfa.final.begin(), nfa.final.end()) {}
    bool operator==(const Naive&) const = default;

    std::set<State> closure(std::set<State> states) const {
        for (size_t before = 0; std::exchange(before, states.size()) != states.size();)
            states.merge(step(states, EPSILON));
        return states;
    }
    std::set<State> step(const std::set<State>& states, Symbol symbol) const {
        std::set<State> next;
        for (const Transition& it : transitions) {
            if (it.symbol == symbol && states.contains(it.source)) next.insert(it.target);
        }
        return next;
    }
    bool accepts(const Word& letters) const {
        std::set<State> states = closure(initial);
        for (const Symbol symbol : letters) states = closure(step(states, symbol));
        return !mata::utils::are_disjoint(states, finals);
    }
};

/// An automaton over a and b.
inline Nfa random_nfa(size_t states, bool has_epsilons = false) {
    Nfa nfa(states);
    for (size_t count = 0; count < 2 * states; ++count) {
        const State source = below(states);
        const Symbol symbol = has_epsilons && below(6) == 0 ? EPSILON : 'a' + below(2);
        nfa.delta.add(source, symbol, below(states));
    }
    for (size_t count = 0; count < 2; ++count) {
        nfa.initial.insert(below(states));
        nfa.final.insert(below(states));
    }
    return nfa;
}
