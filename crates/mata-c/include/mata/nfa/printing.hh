// Automata as text: .mata files, and pictures in the layout of libmata, which programs rewrite by lines.
#pragma once

#include <fstream>

#include "mata/nfa/automaton.hh"

namespace mata::detail {

inline void save(const std::string& path, const std::string& text) {
    std::ofstream file(path, std::ios::binary);
    if (!(file << text).flush()) throw std::ios_base::failure("cannot write " + path);
}

struct DotStyle {
    bool as_ascii;
    bool as_ranges;
    int max_label_length;
    const Alphabet* names;

    std::string name(Symbol symbol) const {
        if (symbol == nfa::EPSILON) return "<eps>";
        if (names) return names->reverse_translate_symbol(symbol);
        if (!as_ascii) return std::to_string(symbol);
        return ' ' < symbol && symbol <= '~' ? std::string(1, static_cast<char>(symbol))
                                             : '<' + std::to_string(symbol) + '>';
    }

    std::string attributes(const Word& symbols) const {
        if (max_label_length == 0) return "";
        const auto ranges = to_ranges(symbols);
        std::string label;
        for (size_t at = 0; at < ranges.size(); at += 2) {
            const Symbol first = ranges[at];
            const Symbol last = ranges[at + 1];
            if (as_ranges && last - first > 1) {
                label += ",[" + name(first) + '-' + name(last) + ']';
            } else {
                for (const Symbol symbol : from_ranges({first, last})) label += ',' + name(symbol);
            }
        }
        label.erase(0, 1);
        auto length = static_cast<size_t>(max_label_length);
        if (max_label_length < 0 || label.size() <= length) return " [label=" + quoted(label) + ']';
        // A cut must not fall within the bytes of one character.
        while (length > 0 && (static_cast<unsigned char>(label[length]) & 0xC0U) == 0x80U) --length;
        return " [label=" + quoted(label.substr(0, length) + "...") + ", tooltip=" + quoted(label) + ']';
    }

    static std::string quoted(const std::string& text) {
        std::string escaped = "\"";
        for (size_t at = 0; at < text.size(); ++at) {
            if (text[at] == '"' || text[at] == '\\') escaped += '\\';
            // Graphviz would read what follows as an entity.
            const bool starts_entity = text[at] == '&' && text.find(';', at) != std::string::npos;
            escaped += starts_entity ? "&amp;" : std::string(1, text[at]);
        }
        return escaped + '"';
    }

    /// The optional `levels` has a number to show beside each state.
    std::string picture(const nfa::Nfa& nfa, const std::vector<unsigned>* levels = nullptr) const {
        std::ostringstream text;
        text << "digraph finiteAutomaton {\nnode [shape=circle];\n";
        for (const nfa::State state : nfa.final) text << state << " [shape=doublecircle];\n";
        std::vector<bool> is_target(nfa.num_of_states());
        for (nfa::State source = 0; source < nfa.num_of_states(); ++source) {
            std::map<nfa::State, Word> edges;
            for (const auto& [symbol, target] : nfa.delta[source].moves()) edges[target].push_back(symbol);
            for (const auto& [target, symbols] : edges) {
                text << source << " -> " << target << attributes(symbols) << ";\n";
                if (target < is_target.size()) is_target[target] = true;
            }
        }
        for (nfa::State state = 0; state < nfa.num_of_states(); ++state) {
            if (levels) text << state << " [label=\"" << state << ':' << levels->at(state) << "\"];\n";
            if (!is_target[state] && !nfa.final[state] && nfa.delta[state].empty())
                text << state << " [shape=circle];\n";
        }
        text << "node [shape=none, label=\"\"];\n";
        for (const nfa::State state : nfa.initial) text << 'i' << state << " -> " << state << ";\n";
        return text.str() + "}\n";
    }
};

} // namespace mata::detail

namespace mata::nfa {

inline std::string Nfa::print_to_dot(bool as_ascii, bool as_ranges, int max_label_length, const Alphabet* names) const {
    return detail::DotStyle{as_ascii, as_ranges, max_label_length, names}.picture(*this);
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
    Word symbols;
    if (names) symbols = delta.get_used_symbols().to_vector();
    std::erase(symbols, EPSILON);
    WordName texts;
    for (const Symbol symbol : symbols) texts.push_back(names->reverse_translate_symbol(symbol));
    std::vector<MataBytes> borrowed;
    for (const std::string& text : texts) borrowed.push_back(detail::bytes(text));
    return detail::collect<std::string, detail::Text>(mata_write, handle(), "explicit", detail::span(symbols),
                                                      borrowed.data(), detail::budget());
}

inline void Nfa::print_to_mata(std::ostream& output, const Alphabet* names) const {
    output << print_to_mata(names) << std::flush;
}

inline void Nfa::print_to_mata(const std::string& path, const Alphabet* names) const {
    detail::save(path, print_to_mata(names));
}

} // namespace mata::nfa
