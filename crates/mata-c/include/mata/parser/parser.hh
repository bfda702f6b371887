// The sections of a .mata file. They stay text, which the library reads when an automaton is built.
#pragma once

#include <algorithm>
#include <istream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace mata::parser {

struct ParsedSection {
    /// What follows the `@`, such as "NFA-explicit".
    std::string type;
    /// The section, after one empty line for each that came before it in its file.
    std::string text;

    bool empty() const { return type.empty(); }
    bool operator==(const ParsedSection&) const = default;
};

using Parsed = std::vector<ParsedSection>;

/// Cuts a file at the lines that start with `@`. Quotes always mean what they do in a .mata file.
inline Parsed parse_mf(const std::string& file, bool /*keep_quotes*/ = false) {
    constexpr const char* blanks = " \t\r";
    const std::string_view byte_order_mark = "\xEF\xBB\xBF";
    Parsed sections;
    size_t section_start = 0;
    size_t lines = 0;
    bool is_continued = false;
    for (size_t start = file.starts_with(byte_order_mark) ? byte_order_mark.size() : 0; start < file.size(); ++lines) {
        const size_t end = std::min(file.find('\n', start), file.size());
        const std::string_view line = std::string_view(file).substr(start, end - start);
        const size_t first = line.find_first_not_of(blanks);
        if (first != std::string::npos && line[first] == '@' && !is_continued) {
            // What comes before the first section stays with it, so that the reader can find fault with it.
            const bool is_first = sections.empty();
            if (!is_first) sections.back().text.append(file, section_start, start - section_start);
            if (!is_first) section_start = start;
            const std::string_view type = line.substr(first + 1, line.find_first_of(" \t\r#", first) - first - 1);
            sections.push_back({std::string(type), std::string(is_first ? 0 : lines, '\n')});
        }
        is_continued = first != std::string::npos && line[first] != '#' && line[line.find_last_not_of(blanks)] == '\\';
        start = end + 1;
    }
    if (!sections.empty()) {
        sections.back().text.append(file, section_start);
    } else if (file.find_first_not_of(" \t\r\n") != std::string::npos) {
        throw std::runtime_error("no line starts a section, as `@NFA-explicit` does");
    }
    return sections;
}

inline Parsed parse_mf(std::istream& input, bool keep_quotes = false) {
    if (!input) throw std::runtime_error("the stream cannot be read");
    std::ostringstream text;
    text << input.rdbuf();
    return parse_mf(std::move(text).str(), keep_quotes);
}

/// The only section of a file.
template <class Input> ParsedSection parse_mf_section(Input&& input, bool keep_quotes = false) {
    Parsed sections = parse_mf(std::forward<Input>(input), keep_quotes);
    if (sections.size() > 1)
        throw std::runtime_error("there are " + std::to_string(sections.size()) + " sections: use parse_mf");
    return sections.empty() ? ParsedSection() : std::move(sections.front());
}

} // namespace mata::parser
