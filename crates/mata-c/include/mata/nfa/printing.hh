// Automata as text: .mata files, and DOT in the layout of libmata. The library writes both.
#pragma once

#include <fstream>

#include "mata/nfa/automaton.hh"

// It is left out of mata.h, since it is not a part of the API.
extern "C" MataStatus mata_detail_print_to_dot(const MataNfa* nfa, bool as_ascii, bool as_ranges,
                                               int32_t max_label_length, MataSpan symbols, const MataBytes* names,
                                               MataSpan levels, const MataBudget* budget, MataText* out);

namespace mata::detail {

inline void save(const std::string& path, const std::string& text) {
    std::ofstream file(path, std::ios::binary);
    if (!(file << text).flush()) throw std::ios_base::failure("cannot write " + path);
}

/// The symbols that an automaton uses, and their names. Without an alphabet there are none.
struct UsedNames {
    Word symbols;
    WordName texts;

    UsedNames(const nfa::Nfa& nfa, const Alphabet* alphabet) {
        if (!alphabet) return;
        symbols = nfa.delta.get_used_symbols().to_vector();
        std::erase(symbols, nfa::EPSILON);
        for (const Symbol symbol : symbols) texts.push_back(alphabet->reverse_translate_symbol(symbol));
    }

    std::vector<MataBytes> borrowed() const {
        std::vector<MataBytes> all;
        all.reserve(texts.size());
        for (const std::string& text : texts) all.push_back(bytes(text));
        return all;
    }
};

/// `levels` is empty, or has a number to show beside each state.
inline std::string to_dot(const nfa::Nfa& nfa, bool as_ascii, bool as_ranges, int max_label_length,
                          const Alphabet* alphabet, const std::vector<uint32_t>& levels) {
    const UsedNames names(nfa, max_label_length == 0 ? nullptr : alphabet);
    return collect<std::string, Text>(mata_detail_print_to_dot, nfa.handle(), as_ascii, as_ranges, max_label_length,
                                      span(names.symbols), names.borrowed().data(), span(levels), budget());
}

} // namespace mata::detail

namespace mata::nfa {

inline std::string Nfa::print_to_dot(bool as_ascii, bool as_ranges, int max_label_length, const Alphabet* names) const {
    return detail::to_dot(*this, as_ascii, as_ranges, max_label_length, names, {});
}

inline void Nfa::print_to_dot(std::ostream& output, bool as_ascii, bool as_ranges, int max_label_length,
                              const Alphabet* names) const {
    output << print_to_dot(as_ascii, as_ranges, max_label_length, names) << std::flush;
}

inline void Nfa::print_to_dot(const std::string& path, bool as_ascii, bool as_ranges, int max_label_length,
                              const Alphabet* names) const {
    detail::save(path, print_to_dot(as_ascii, as_ranges, max_label_length, names));
}

inline std::string Nfa::print_to_mata(const Alphabet* names) const {
    const detail::UsedNames used(*this, names);
    return detail::collect<std::string, detail::Text>(mata_write, handle(), "explicit", detail::span(used.symbols),
                                                      used.borrowed().data(), detail::budget());
}

inline void Nfa::print_to_mata(std::ostream& output, const Alphabet* names) const {
    output << print_to_mata(names) << std::flush;
}

inline void Nfa::print_to_mata(const std::string& path, const Alphabet* names) const {
    detail::save(path, print_to_mata(names));
}

} // namespace mata::nfa
