// Small helpers. Clients also rely on the standard headers that come with this one.
#pragma once

#include <algorithm>
#include <cassert>
#include <concepts>
#include <cstdint>
#include <deque>
#include <forward_list>
#include <iostream>
#include <limits>
#include <memory>
#include <optional>
#include <queue>
#include <ranges>
#include <unordered_set>

#include "mata/utils/std-extensions.hh"

namespace mata {

/// Clients print this as the version of the library.
inline const std::string g_GIT_SHA1 = "mata-rs";

/// A vector of truth values, one byte each.
class BoolVector : public std::vector<uint8_t> {
  public:
    BoolVector() = default;
    BoolVector(size_t size, bool value) : vector(size, static_cast<uint8_t>(value)) {}
    BoolVector(std::initializer_list<uint8_t> values) : vector(values) {}
    explicit BoolVector(const std::vector<uint8_t>& values) : vector(values) {}

    /// How many are true.
    size_t count() const { return size() - static_cast<size_t>(std::ranges::count(*this, 0)); }

    /// Makes `indices` the set of those that are true.
    template <class Set> Set& get_elements(Set& indices) const {
        indices.clear();
        for (size_t index = 0; index < size(); ++index) {
            if ((*this)[index] != 0) indices.insert(indices.end(), index);
        }
        return indices;
    }
    template <class Set> static Set* get_elements(Set* indices, const BoolVector& values) {
        return &values.get_elements(*indices);
    }
};

namespace utils {

template <class T, class... Others>
concept AllOfType = (std::same_as<T, Others> && ...);

template <class T> bool are_disjoint(const std::set<T>& left, const std::set<T>& right) {
    return std::ranges::none_of(left, [&](const T& item) { return right.contains(item); });
}

bool is_in(const auto& item, const auto& items) { return std::find(items.begin(), items.end(), item) != items.end(); }

bool haskey(const auto& map, const auto& key) { return map.find(key) != map.end(); }

/// The map from values to keys. Two equal values are an error.
template <template <class, class, class...> class Map, class Key, class Value, class... Rest>
Map<Value, Key> invert_map(const Map<Key, Value, Rest...>& map) {
    Map<Value, Key> inverse;
    for (const auto& [key, value] : map) {
        if (!inverse.emplace(value, key).second) throw std::runtime_error("two keys of the map have one value");
    }
    return inverse;
}

void sort_and_rmdupl(auto& items) {
    std::sort(items.begin(), items.end());
    items.erase(std::unique(items.begin(), items.end()), items.end());
}

/// Keeps the items for which `is_kept` holds.
void filter(auto& items, auto&& is_kept) {
    std::erase_if(items, [&](auto& item) { return !is_kept(item); });
}

/// Keeps the items at the positions for which `is_kept` holds.
void filter_indexes(auto& items, auto&& is_kept) {
    size_t index = 0;
    filter(items, [&](const auto&) { return is_kept(index++); });
}

/// Replaces each item by what `renaming` has at that position.
void rename(auto& items, const auto& renaming) {
    for (auto& item : items) item = renaming[item];
}

} // namespace utils
} // namespace mata
