// The small types of mata::nft.
#pragma once

#include "mata/nfa/delta.hh"

namespace mata::nft {

inline const std::string TYPE_NFT = "NFT";

using nfa::Delta, nfa::Move, nfa::StatePost, nfa::SymbolPost, nfa::Transition;
using nfa::EpsilonClosureOpt, nfa::Limits, nfa::ParameterMap, nfa::Run, nfa::State, nfa::StateRenaming, nfa::StateSet;

/// A transition from a state at level `i` reads tape `i`.
using Level = unsigned;

inline constexpr Symbol EPSILON = nfa::EPSILON;
/// The label that stands for any one letter.
inline constexpr Symbol DONT_CARE = EPSILON - 1;
inline constexpr Level DEFAULT_LEVEL = 0;
inline constexpr Level DEFAULT_NUM_OF_LEVELS = 2;

/// What a transition reads on the tapes that it jumps over. Here it is always the same symbol.
enum class JumpMode { RepeatSymbol, NoJump };

/// The level of each state, and the number of tapes. Assigning a plain list keeps that number.
class Levels : public std::vector<Level> {
  public:
    size_t num_of_levels = DEFAULT_NUM_OF_LEVELS;

    Levels() = default;
    /// It has as many tapes as the levels need.
    explicit Levels(std::vector<Level> levels) : vector(std::move(levels)) {
        if (!empty()) num_of_levels = size_t{std::ranges::max(*this)} + 1;
    }
    explicit Levels(size_t tapes, std::vector<Level> levels = {}) : vector(std::move(levels)), num_of_levels(tapes) {}
    Levels(size_t tapes, std::initializer_list<Level> levels) : vector(levels), num_of_levels(tapes) {}
    Levels(size_t tapes, size_t count, Level level = DEFAULT_LEVEL) : vector(count, level), num_of_levels(tapes) {}

    Levels& operator=(std::vector<Level> levels) {
        vector::operator=(std::move(levels));
        return *this;
    }
    Levels& operator=(std::initializer_list<Level> levels) { return *this = std::vector<Level>(levels); }

    /// States below it that have no level get the default one.
    Levels& set(State state, Level level = DEFAULT_LEVEL) {
        if (state >= size()) resize(size_t{detail::narrow(state)} + 1, DEFAULT_LEVEL);
        (*this)[state] = level;
        return *this;
    }
    void append(const std::vector<Level>& levels) {
        for (const Level level : std::vector<Level>(levels)) push_back(level);
    }
    size_t count(Level level) const { return static_cast<size_t>(std::ranges::count(*this, level)); }
    Level next_level_after(Level level) const { return level + size_t{1} >= num_of_levels ? 0 : level + 1; }
};

class Nft;

} // namespace mata::nft
