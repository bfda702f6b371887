// A set that is a sorted vector.
#pragma once

#include <compare>
#include <iterator>

#include "mata/utils/utils.hh"

namespace mata::utils {

template <class Key> class OrdVector {
  public:
    using VectorType = std::vector<Key>;
    using value_type = Key;
    using size_type = size_t;
    using iterator = typename VectorType::iterator;
    using const_iterator = typename VectorType::const_iterator;
    using reference = Key&;
    using const_reference = const Key&;

    OrdVector() = default;
    OrdVector(std::initializer_list<Key> keys) : OrdVector(keys.begin(), keys.end()) {}
    explicit OrdVector(const Key& key) : keys_(1, key) {}
    explicit OrdVector(const VectorType& keys) : OrdVector(keys.begin(), keys.end()) {}
    template <std::ranges::range Keys> explicit OrdVector(const Keys& keys) : OrdVector(keys.begin(), keys.end()) {}
    template <class Iterator>
        requires(!std::integral<Iterator>)
    explicit OrdVector(Iterator first, Iterator last) : keys_(first, last) {
        sort_and_rmdupl(keys_);
    }

    static OrdVector with_reserved(size_t capacity) {
        OrdVector empty;
        empty.reserve(capacity);
        return empty;
    }

    iterator begin() { return keys_.begin(); }
    iterator end() { return keys_.end(); }
    const_iterator begin() const { return keys_.begin(); }
    const_iterator end() const { return keys_.end(); }
    const_iterator cbegin() const { return keys_.begin(); }
    const_iterator cend() const { return keys_.end(); }
    size_t size() const { return keys_.size(); }
    bool empty() const { return keys_.empty(); }
    Key& at(size_t index) { return keys_.at(index); }
    const Key& at(size_t index) const { return keys_.at(index); }
    Key& front() { return keys_.front(); }
    const Key& front() const { return keys_.front(); }
    Key& back() { return keys_.back(); }
    const Key& back() const { return keys_.back(); }
    Key& min() { return at(0); }
    const Key& min() const { return at(0); }
    Key& max() { return at(size() - 1); }
    const Key& max() const { return at(size() - 1); }
    const VectorType& to_vector() const { return keys_; }
    VectorType& to_vector_mut() { return keys_; }

    const_iterator find(const Key& key) const {
        const auto place = std::lower_bound(begin(), end(), key);
        return place != end() && *place == key ? place : end();
    }
    iterator find(const Key& key) { return begin() + (std::as_const(*this).find(key) - cbegin()); }
    bool contains(const Key& key) const { return find(key) != end(); }
    size_t count(const Key& key) const { return contains(key) ? 1 : 0; }

    std::pair<iterator, bool> insert(const Key& key) {
        return insert(empty() || back() < key ? end() : std::lower_bound(begin(), end(), key), key);
    }
    /// Inserts `key` before `place`, which must be where it belongs.
    std::pair<iterator, bool> insert(iterator place, const Key& key) {
        if (place != end() && *place == key) return {place, false};
        return {keys_.insert(place, key), true};
    }
    /// Says whether any of `others` was new.
    bool insert(const OrdVector& others) {
        const size_t before = size();
        *this = set_union(*this, others);
        return size() != before;
    }

    // These three append without sorting. The caller keeps the order.
    Key& push_back(const Key& key) { return keys_.emplace_back(key); }
    Key& push_back(Key&& key) { return keys_.emplace_back(std::move(key)); }
    template <class... Arguments> Key& emplace_back(Arguments&&... arguments) {
        return keys_.emplace_back(std::forward<Arguments>(arguments)...);
    }

    size_t erase(const Key& key) {
        const auto place = find(key);
        if (place == end()) return 0;
        keys_.erase(place);
        return 1;
    }
    iterator erase(const_iterator place) { return keys_.erase(place); }
    iterator erase(const_iterator first, const_iterator last) { return keys_.erase(first, last); }
    size_t erase_if(auto&& is_erased) { return std::erase_if(keys_, is_erased); }
    void filter(auto&& is_kept) { utils::filter(keys_, is_kept); }
    void filter_indexes(auto&& is_kept) { utils::filter_indexes(keys_, is_kept); }
    void pop_back() { keys_.pop_back(); }
    void clear() { keys_.clear(); }
    void reserve(size_t capacity) { keys_.reserve(capacity); }
    void resize(size_t count) { keys_.resize(count); }
    void rename(const std::vector<Key>& renaming) {
        utils::rename(keys_, renaming);
        sort_and_rmdupl(keys_);
    }

    bool is_subset_of(const OrdVector& other) const {
        return std::includes(other.begin(), other.end(), begin(), end());
    }
    bool is_intersection_empty_with(const OrdVector& other) const {
        return std::none_of(begin(), end(), [&](const Key& key) { return other.contains(key); });
    }
    OrdVector difference(const OrdVector& other) const { return difference(*this, other); }
    OrdVector intersection(const OrdVector& other) const { return intersection(*this, other); }

    static OrdVector difference(const OrdVector& left, const OrdVector& right) {
        OrdVector result;
        std::set_difference(left.begin(), left.end(), right.begin(), right.end(), std::back_inserter(result.keys_));
        return result;
    }
    static OrdVector intersection(const OrdVector& left, const OrdVector& right) {
        OrdVector result;
        std::set_intersection(left.begin(), left.end(), right.begin(), right.end(), std::back_inserter(result.keys_));
        return result;
    }
    static OrdVector set_union(const OrdVector& left, const OrdVector& right) {
        OrdVector result = with_reserved(left.size() + right.size());
        std::set_union(left.begin(), left.end(), right.begin(), right.end(), std::back_inserter(result.keys_));
        return result;
    }
    /// Says whether the union has more than `left`.
    static bool set_union(const OrdVector& left, const OrdVector& right, OrdVector& result) {
        const size_t before = left.size();
        result = set_union(left, right);
        return result.size() != before;
    }

    bool operator==(const OrdVector& other) const { return keys_ == other.keys_; }
    std::weak_ordering operator<=>(const OrdVector& other) const { return keys_ <=> other.keys_; }

    friend std::ostream& operator<<(std::ostream& output, const OrdVector& set) {
        output << '{';
        const char* separator = " ";
        for (const Key& key : set) output << std::exchange(separator, ", ") << key;
        return output << '}';
    }

  private:
    VectorType keys_;
};

template <class Key> bool are_disjoint(const OrdVector<Key>& left, const OrdVector<Key>& right) {
    return left.is_intersection_empty_with(right);
}

/// Whether the keys strictly ascend.
template <class Key> bool is_sorted(const std::vector<Key>& keys) {
    return std::adjacent_find(keys.begin(), keys.end(), std::not_fn(std::less{})) == keys.end();
}

} // namespace mata::utils

template <class Key> struct std::hash<mata::utils::OrdVector<Key>> {
    size_t operator()(const mata::utils::OrdVector<Key>& set) const {
        return mata::utils::hash_range(set.begin(), set.end());
    }
};
