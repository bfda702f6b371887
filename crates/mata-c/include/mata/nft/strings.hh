// The path and the namespace that the transducers which replace have in libmata 1.22.
#pragma once

#include "mata/nfa/strings.hh"

namespace mata::nft::strings {

using namespace applications::strings::replace;

} // namespace mata::nft::strings
