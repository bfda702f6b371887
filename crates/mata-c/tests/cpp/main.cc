#include "testing.hh"

// Every header can be in several translation units of one program.
#include <mata/nfa/plumbing.hh>
#include <mata/nft/delta.hh>
#include <mata/nft/strings.hh>
#include <mata/parser/mintermization.hh>

int main() {
    for (const auto test : all_tests()) test();
    std::cout << all_tests().size() << " tests of the C++ headers passed\n";
}
