// Ready-made automata, and automata from files and regexes.
#pragma once

#include <filesystem>
#include <random>

#include "mata/nfa/nfa.hh"
#include "mata/parser/re2parser.hh"

namespace mata::nfa::builder {

using namespace mata::nfa;

using NameStateMap = std::unordered_map<std::string, State>;

inline Nfa create_single_word_nfa(const Word& word) { return detail::build(mata_single_word, detail::span(word)); }

/// Without an alphabet, the result points to a new one, which the caller may delete.
inline Nfa create_single_word_nfa(const WordName& word, Alphabet* alphabet = nullptr) {
    if (!alphabet) {
        alphabet = new OnTheFlyAlphabet();
        for (const std::string& name : word) alphabet->translate_symb(name);
    }
    Nfa nfa = create_single_word_nfa(alphabet->translate_word(word));
    nfa.alphabet = alphabet;
    return nfa;
}

inline Nfa create_empty_string_nfa() { return create_single_word_nfa(Word()); }

/// Without an alphabet, it accepts the empty word alone.
inline Nfa create_sigma_star_nfa(Alphabet* alphabet = nullptr) {
    if (!alphabet) return create_empty_string_nfa();
    Nfa nfa = detail::build(mata_all_words, detail::span(detail::to_ranges(alphabet->get_alphabet_symbols())));
    nfa.alphabet = alphabet;
    return nfa;
}

/// Each symbol has `transition_density` transitions for each state. `final_density` is a share of the states.
inline Nfa create_random_nfa_tabakov_vardi(size_t num_of_states, size_t num_of_symbols, double transition_density,
                                           double final_density, const std::optional<unsigned>& seed = std::nullopt) {
    if (num_of_states == 0) return {};
    // At least one state is final.
    if (final_density >= 0) final_density = std::max(final_density, 1.0 / static_cast<double>(num_of_states));
    return detail::build(mata_random_nfa, num_of_states, detail::narrow(num_of_symbols), transition_density,
                         final_density, seed ? *seed : std::random_device()(), detail::budget());
}

inline Nfa create_from_regex(const std::string& pattern) { return parser::create_nfa(pattern); }

/// The automaton with the symbols that `alphabet` gives its names. A minterm is named by its number.
/// The optional `states` gets the state of each name.
inline Nfa construct(const IntermediateAut& parsed, Alphabet* alphabet = nullptr, NameStateMap* states = nullptr) {
    if (!parsed.is_nfa()) throw std::runtime_error("the section @" + parsed.detail_type() + " is not an NFA");
    if (parsed.is_bitvector()) throw std::runtime_error("an automaton over bit vectors must be mintermized first");
    const IntermediateAut read = parsed.detail_is_read() ? parsed : IntermediateAut::detail_read({parsed}).front();
    const auto text = [&](auto function, auto... arguments) {
        return detail::collect<std::string, detail::Text>(function, read.detail_automata(), read.detail_index(),
                                                          arguments...);
    };

    OnTheFlyAlphabet own;
    Alphabet& names = alphabet ? *alphabet : own;
    const bool keeps_characters = read.detail_type().ends_with("-intervals") && names.is_equal(IntAlphabet());
    Nfa nfa = keeps_characters ? detail::build(mata_automata_code_points, read.detail_automata(), read.detail_index(),
                                               detail::budget())
                               : detail::build(mata_automata_nfa, read.detail_automata(), read.detail_index());
    if (!keeps_characters) {
        std::vector<Symbol> renaming;
        for (const Symbol old : detail::from_ranges(
                 detail::collect(mata_automata_alphabet, read.detail_automata(), read.detail_index()))) {
            const bool is_minterm = read.detail_type().ends_with("-bits");
            const Symbol symbol = names.translate_symb(
                is_minterm ? std::to_string(old) : text(mata_automata_symbol_name, old, detail::budget()));
            if (symbol != old) renaming.insert(renaming.end(), {old, symbol});
        }
        if (!renaming.empty()) nfa = detail::renamed(nfa, renaming);
    }
    for (uint32_t state = 0; states && state < nfa.num_of_states(); ++state) {
        // libmata drops the letter that marks a name as that of a state.
        const std::string name = text(mata_automata_state_name, state);
        (*states)[name.starts_with('q') ? name.substr(1) : name] = state;
    }
    nfa.alphabet = alphabet;
    return nfa;
}

inline Nfa construct(const parser::ParsedSection& section, Alphabet* alphabet = nullptr,
                     NameStateMap* states = nullptr) {
    return construct(IntermediateAut(section), alphabet, states);
}

inline void construct(Nfa* result, const IntermediateAut& parsed, Alphabet* alphabet, NameStateMap* states = nullptr) {
    *result = construct(parsed, alphabet, states);
}

/// The automaton of a file of one section, whose symbols are numbers.
inline Nfa parse_from_mata(std::istream& input) {
    IntAlphabet numbers;
    Nfa nfa = construct(parser::parse_mf_section(input), &numbers);
    nfa.alphabet = nullptr;
    return nfa;
}

inline Nfa parse_from_mata(const std::string& text) {
    std::istringstream input(text);
    return parse_from_mata(input);
}

inline Nfa parse_from_mata(const std::filesystem::path& path) {
    std::ifstream file(path, std::ios::binary);
    if (!file) throw std::runtime_error("cannot read " + path.string());
    return parse_from_mata(file);
}

} // namespace mata::nfa::builder
