// The path and the namespace that mata/applications/strings.hh has in libmata 1.22.
#pragma once

#include "mata/applications/strings.hh"

namespace mata::strings {

using namespace applications::strings;
using applications::strings::replace::reluctant_nfa;

} // namespace mata::strings
