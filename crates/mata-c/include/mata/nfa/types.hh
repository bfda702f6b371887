// The small types of mata::nfa.
#pragma once

#include "mata/alphabet.hh"

namespace mata::nfa {

inline const std::string TYPE_NFA = "NFA";

using State = unsigned long;
using StateSet = utils::OrdVector<State>;
using StateRenaming = std::unordered_map<State, State>;
/// Options by name. One that is left out has its default.
using ParameterMap = std::unordered_map<std::string, std::string>;

struct Run {
    Word word{};
    std::vector<State> path{};
};

/// When to follow epsilons around a step. The names in capitals are those of libmata 1.22.
enum class EpsilonClosureOpt : unsigned {
    None = 1,
    Before = 2,
    After = 4,
    BeforeAndAfter = Before | After,
    NONE = None,
    BEFORE = Before,
    AFTER = After,
    BEFORE_AND_AFTER = BeforeAndAfter,
};

/// Whether a pair of states is final if both are, or if either is.
enum class ProductFinalStateCondition { And, Or, AND = And, OR = Or };

struct Limits {
    static constexpr State min_state = 0;
    static constexpr State max_state = std::numeric_limits<State>::max();
    static constexpr Symbol min_symbol = 0;
    static constexpr Symbol max_symbol = std::numeric_limits<Symbol>::max();
};

inline constexpr Symbol EPSILON = Limits::max_symbol;

class Nfa;

} // namespace mata::nfa

namespace mata::detail {

/// The value of an option, which must be one of `choices`. The first is the default.
inline std::string_view choice(const nfa::ParameterMap& options, const char* name,
                               std::initializer_list<std::string_view> choices) {
    if (options.empty()) return *choices.begin();
    const auto given = options.find(name);
    if (given == options.end()) return *choices.begin();
    const auto* const found = std::ranges::find(choices, given->second);
    if (found != choices.end()) return *found;
    throw std::runtime_error("the option `" + given->first + "` has the unknown value `" + given->second +
                             "`, and must be one of " + std::to_string(std::vector(choices)));
}

} // namespace mata::detail
