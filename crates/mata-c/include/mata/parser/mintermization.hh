// Explicit symbols for automata over bit vectors.
#pragma once

#include "mata/parser/inter-aut.hh"

namespace mata {

/// Automata agree on their symbols only if one call has mintermized them all.
class Mintermization {
  public:
    static std::vector<IntermediateAut> mintermize(const std::vector<IntermediateAut>& automata) {
        return IntermediateAut::detail_read(automata);
    }
    static std::vector<IntermediateAut> mintermize(const std::vector<const IntermediateAut*>& automata) {
        std::vector<IntermediateAut> copies;
        copies.reserve(automata.size());
        for (const IntermediateAut* it : automata) copies.push_back(*it);
        return mintermize(copies);
    }
    static IntermediateAut mintermize(const IntermediateAut& automaton) {
        return IntermediateAut::detail_read({automaton}).front();
    }
};

} // namespace mata
