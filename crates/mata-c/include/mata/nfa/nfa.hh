// Nondeterministic finite automata, with the names of libmata. The page c.md of the manual shows their
// use, and libmata.md says what differs.
#pragma once

#include "mata/nfa/automaton.hh"
#include "mata/nfa/constructions.hh"
#include "mata/nfa/edits.hh"
#include "mata/nfa/printing.hh"
#include "mata/nfa/questions.hh"
#include "mata/nfa/states.hh"
#include "mata/parser/inter-aut.hh"
