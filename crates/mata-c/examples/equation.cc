// Lists the ways to split a word of (ab)*c between x in [ab]*a and y in b.*, as a string solver does.
#include <iostream>

#include <mata/applications/strings.hh>
#include <mata/nfa/builder.hh>

using mata::nfa::Nfa;
using mata::nfa::builder::create_from_regex;
namespace strings = mata::applications::strings;

int main() try {
    Nfa x = create_from_regex("[ab]*a");
    Nfa y = create_from_regex("b.*");
    const Nfa whole = create_from_regex("(ab)*c");

    mata::Budget budget;
    budget.set_timeout(std::chrono::seconds(10));
    const mata::Budget::Scope scope(budget);

    for (const auto& noodle : strings::seg_nfa::noodlify_for_equation({x, y}, whole)) {
        for (const auto& piece : noodle) {
            const mata::Word word = piece->get_shortest_word().value_or(mata::Word());
            std::cout << "shortest word " << std::string(word.begin(), word.end()) << ", lengths";
            for (const auto& [first, step] : strings::get_word_lengths(*piece))
                std::cout << ' ' << first << '+' << step << 'k';
            std::cout << '\n';
        }
    }
} catch (const mata::Error& error) {
    std::cerr << "error: " << error.what() << '\n';
    return 1;
}
