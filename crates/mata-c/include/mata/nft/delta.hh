// A transducer has the transition relation of an automaton.
#pragma once

#include "mata/nft/types.hh"
