// The values of the C interface, with destructors.
// Nothing in mata::detail is a part of the API, and neither is a member whose name starts with `detail_`.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mata/budget.hh"

namespace mata::detail {

/// One owner of an object whose copies take constant time.
template <class Object, auto Copy, auto Free> class Shared {
  public:
    Shared() = default;
    explicit Shared(const Object* lent) : object_(lent ? Copy(lent) : nullptr) {}
    Shared(const Shared& other) : Shared(other.object_) {}
    Shared(Shared&& other) noexcept : object_(std::exchange(other.object_, nullptr)) {}
    Shared& operator=(Shared other) noexcept {
        std::swap(object_, other.object_);
        return *this;
    }
    ~Shared() {
        if (object_) Free(object_);
    }

    const Object* get() const { return object_; }
    /// For a function that edits the object, or that makes the first one.
    Object** address() { return &object_; }

  private:
    Object* object_ = nullptr;
};

using NfaHandle = Shared<MataNfa, mata_nfa_copy, mata_nfa_free>;
using TransducerHandle = Shared<MataTransducer, mata_transducer_copy, mata_transducer_free>;

/// An array that a function of the C interface fills.
template <class Array, auto Free> class Result {
  public:
    Result() = default;
    Result(const Result&) = delete;
    Result& operator=(const Result&) = delete;
    ~Result() {
        if (array_.data) Free(array_);
    }

    Array* address() { return &array_; }
    const auto* begin() const { return array_.data; }
    const auto* end() const { return array_.data + array_.len; }
    size_t size() const { return array_.len; }
    const auto& operator[](size_t index) const { return array_.data[index]; }

  private:
    Array array_{};
};

using List = Result<MataList, mata_list_free>;
using Lists = Result<MataLists, mata_lists_free>;
using Text = Result<MataText, mata_text_free>;

inline std::span<const uint32_t> items(const auto& list) { return {list.data, list.len}; }
inline MataSpan span(const std::vector<uint32_t>& numbers) { return {numbers.data(), numbers.size()}; }
inline MataBytes bytes(std::string_view text) { return {text.data(), text.size()}; }

/// Calls a function whose last argument is where its result goes.
template <class Value> Value get(auto function, auto... arguments) {
    Value value{};
    check(function(arguments..., &value));
    return value;
}

template <class Handle = NfaHandle> Handle make(auto function, auto... arguments) {
    Handle handle;
    check(function(arguments..., handle.address()));
    return handle;
}

template <class Container = std::vector<uint32_t>, class Array = List>
Container collect(auto function, auto... arguments) {
    Array array;
    check(function(arguments..., array.address()));
    return Container(array.begin(), array.end());
}

inline MataView view(const MataNfa* nfa) { return get<MataView>(mata_nfa_view, nfa); }

/// libmata's states have 64 bits, and a large one must not be cut down to another.
inline uint32_t narrow(unsigned long state) {
    if (state > INT32_MAX) throw std::out_of_range("state " + std::to_string(state) + " is not below 2^31");
    return static_cast<uint32_t>(state);
}

inline std::vector<uint32_t> narrow_all(const auto& states) {
    std::vector<uint32_t> narrowed;
    narrowed.reserve(states.size());
    for (const auto state : states) narrowed.push_back(narrow(state));
    return narrowed;
}

/// Ascending symbols as an alphabet of the C interface.
inline std::vector<uint32_t> to_ranges(const auto& symbols) {
    std::vector<uint32_t> ranges;
    for (const uint32_t symbol : symbols) {
        if (!ranges.empty() && ranges.back() + 1 == symbol) {
            ranges.back() = symbol;
        } else {
            ranges.insert(ranges.end(), 2, symbol);
        }
    }
    return ranges;
}

/// The way back.
inline std::vector<uint32_t> from_ranges(const std::vector<uint32_t>& ranges) {
    std::vector<uint32_t> symbols;
    for (size_t at = 0; at < ranges.size(); at += 2) {
        for (uint64_t symbol = ranges[at]; symbol <= ranges[at + 1]; ++symbol) {
            symbols.push_back(static_cast<uint32_t>(symbol));
        }
    }
    return symbols;
}

} // namespace mata::detail
