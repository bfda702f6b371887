// Hashes and texts of standard containers. libmata adds these to namespace std, and its clients use them.
#pragma once

#include <functional>
#include <list>
#include <map>
#include <set>
#include <sstream>
#include <stack>
#include <string>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

namespace mata::utils {

template <class T> size_t hash_combine(size_t seed, const T& value) {
    constexpr auto golden_ratio = static_cast<size_t>(0x9e3779b97f4a7c15ULL);
    const size_t mixed = (seed + 1) * golden_ratio;
    return (mixed ^ (mixed >> 29U)) + std::hash<T>{}(value);
}

template <class Iterator> size_t hash_range(Iterator first, Iterator last) {
    size_t hash = 0;
    for (; first != last; ++first) hash = hash_combine(hash, *first);
    return hash;
}

} // namespace mata::utils

namespace std {

template <class A, class B> struct hash<pair<A, B>> {
    size_t operator()(const pair<A, B>& both) const {
        return mata::utils::hash_combine(hash<remove_cv_t<A>>{}(both.first), both.second);
    }
};

template <class A> struct hash<set<A>> {
    size_t operator()(const set<A>& items) const { return mata::utils::hash_range(items.begin(), items.end()); }
};

template <class A> struct hash<vector<A>> {
    size_t operator()(const vector<A>& items) const { return mata::utils::hash_range(items.begin(), items.end()); }
};

template <class T> string to_string(const T& value);

} // namespace std

namespace mata::detail {

template <class T, template <class...> class Template> inline constexpr bool is_instance = false;
template <template <class...> class Template, class... Arguments>
inline constexpr bool is_instance<Template<Arguments...>, Template> = true;

template <class T, template <class...> class... Templates>
inline constexpr bool is_any = (is_instance<T, Templates> || ...);

std::string joined(const auto& items, char open, char close, auto text_of) {
    std::string text(1, open);
    const char* separator = "";
    for (const auto& item : items) (text += std::exchange(separator, ", ")) += text_of(item);
    return text + close;
}

} // namespace mata::detail

/// The text of a container, or of anything that can be written to a stream.
template <class T> std::string std::to_string(const T& value) {
    using mata::detail::is_any, mata::detail::joined;
    const auto text_of = [](const auto& item) { return std::to_string(item); };
    if constexpr (is_any<T, vector, list>) {
        return joined(value, '[', ']', text_of);
    } else if constexpr (is_any<T, set>) {
        return joined(value, '{', '}', text_of);
    } else if constexpr (is_any<T, map, unordered_map, unordered_multimap>) {
        return joined(value, '{', '}', [&](const auto& it) { return text_of(it.first) + " -> " + text_of(it.second); });
    } else if constexpr (is_any<T, pair, tuple>) {
        const auto texts = std::apply([&](const auto&... parts) { return vector<string>{text_of(parts)...}; }, value);
        return joined(texts, '<', '>', text_of);
    } else if constexpr (is_any<T, stack>) {
        list<typename T::value_type> items;
        for (T rest = value; !rest.empty(); rest.pop()) items.push_front(rest.top());
        return text_of(items);
    } else if constexpr (is_any<T, function>) {
        return value ? "function" : "null";
    } else {
        ostringstream text;
        text << value;
        return text.str();
    }
}
