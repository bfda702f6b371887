// A set of small numbers with constant-time edits (Briggs and Torczon, 1993).
#pragma once

#include <array>

#include "mata/utils/ord-vector.hh"

namespace mata::utils {

template <class T>
concept Iterable = requires(T items) { items.begin() != items.end(); };

/// Members come in the order of insertion, except that erasing one moves the last into its place.
///
/// The *domain* is the numbers up to the highest that was ever a member. Inserting a number of the
/// domain keeps iterators valid. Up to eight members need no allocation.
template <class Number> class SparseSet {
    static_assert(std::is_unsigned_v<Number>);

  public:
    using value_type = Number;
    using iterator = const Number*;
    using const_iterator = const Number*;

    SparseSet() = default;
    explicit SparseSet(Number domain) : domain_(domain) {}
    SparseSet(std::initializer_list<Number> numbers) { insert(numbers); }
    template <class Iterator>
        requires(!std::integral<Iterator>)
    explicit SparseSet(Iterator first, Iterator last) {
        insert(first, last);
    }
    template <Iterable Numbers> explicit SparseSet(const Numbers& numbers) { insert(numbers); }
    explicit SparseSet(const BoolVector& is_member) : domain_(is_member.size()) {
        for (Number number = 0; number < is_member.size(); ++number) {
            if (is_member[number] != 0) insert(number);
        }
    }

    SparseSet(const SparseSet& other) : size_(other.size_), domain_(other.domain_), few_(other.few_) {
        if (!other.many_) return;
        many_ = std::make_unique<Many>();
        many_->grow(domain_);
        for (const Number number : other) many_->append(number);
    }
    SparseSet(SparseSet&& other) noexcept
        : size_(std::exchange(other.size_, 0)), domain_(std::exchange(other.domain_, 0)), few_(other.few_),
          many_(std::move(other.many_)) {}
    SparseSet& operator=(const SparseSet& other) {
        if (this != &other) *this = SparseSet(other);
        return *this;
    }
    SparseSet& operator=(SparseSet&& other) noexcept {
        if (this == &other) return *this;
        size_ = std::exchange(other.size_, 0);
        domain_ = std::exchange(other.domain_, 0);
        few_ = other.few_;
        many_ = std::move(other.many_);
        return *this;
    }
    ~SparseSet() = default;

    const Number* begin() const { return many_ ? many_->members.data() : few_.data(); }
    const Number* end() const { return begin() + size_; }
    size_t size() const { return size_; }
    bool empty() const { return size_ == 0; }
    size_t domain_size() const { return domain_; }
    Number max() const { return empty() ? 0 : *std::max_element(begin(), end()); }
    bool contains(Number number) const { return position_of(number) < size_; }
    bool operator[](Number number) const { return contains(number); }
    bool intersects_with(const auto& numbers) const {
        return std::any_of(numbers.begin(), numbers.end(), [&](Number number) { return contains(number); });
    }
    friend bool are_disjoint(const SparseSet& left, const SparseSet& right) { return !left.intersects_with(right); }
    bool operator==(const SparseSet& other) const {
        return size_ == other.size_ && std::all_of(begin(), end(), [&](Number it) { return other.contains(it); });
    }
    bool consistent() const {
        return std::all_of(begin(), end(),
                           [&](const Number& it) { return it < domain_ && begin() + position_of(it) == &it; });
    }

    /// Makes the domain at least so large.
    void reserve(size_t domain) {
        if (domain <= domain_) return;
        if (many_) many_->grow(domain);
        domain_ = domain;
    }
    /// Shrinks the domain to what the members need.
    void truncate() { domain_ = empty() ? 0 : size_t{max()} + 1; }

    void insert(Number number) {
        if (contains(number)) return;
        if (number >= std::numeric_limits<size_t>::max()) throw std::out_of_range("the number is too large for a set");
        reserve(size_t{number} + 1);
        append(number);
    }
    template <class Iterator> void insert(Iterator first, Iterator last) {
        for (; first != last; ++first) insert(static_cast<Number>(*first));
    }
    template <Iterable Numbers> void insert(const Numbers& numbers) { insert(numbers.begin(), numbers.end()); }
    void insert(const std::initializer_list<Number>& numbers) { insert(numbers.begin(), numbers.end()); }

    /// Inserts numbers that are not members, and that differ from each other. libmata lacks this.
    template <Iterable Numbers> void detail_insert_new(const Numbers& numbers) {
        if (numbers.begin() == numbers.end()) return;
        reserve(size_t{std::ranges::max(numbers)} + 1);
        for (const Number number : numbers) append(number);
    }

    void erase(Number number) {
        const size_t position = position_of(number);
        if (position >= size_) return;
        const Number last = begin()[--size_];
        if (many_) {
            many_->members[position] = last;
            many_->positions[last] = static_cast<uint32_t>(position);
            many_->members.pop_back();
        } else {
            few_[position] = last;
        }
    }
    void erase_nocheck(Number number) { erase(number); }
    template <class Iterator> void erase(Iterator first, Iterator last) {
        // The numbers may be those of this set.
        for (const Number number : std::vector<Number>(first, last)) erase(number);
    }
    template <Iterable Numbers> void erase(const Numbers& numbers) { erase(numbers.begin(), numbers.end()); }
    void erase(const std::initializer_list<Number>& numbers) { erase(numbers.begin(), numbers.end()); }

    /// Removes the members, and keeps the domain.
    void clear() {
        size_ = 0;
        if (many_) many_->members.clear();
    }
    /// Makes the set the numbers below `domain` that it did not have.
    void complement(Number domain) {
        SparseSet others(domain);
        for (Number number = 0; number < domain; ++number) {
            if (!contains(number)) others.append(number);
        }
        *this = std::move(others);
    }
    void filter(auto&& is_kept) {
        rebuild([&](auto& members) { utils::filter(members, is_kept); });
    }
    void sort() { rebuild(std::ranges::sort); }
    /// Replaces each member by what the function `renaming` gives for it.
    void rename(auto&& renaming) {
        rebuild([&](auto& members) { std::ranges::transform(members, members.begin(), renaming); });
    }

  private:
    static constexpr size_t FEW = 8;

    struct Many {
        std::vector<Number> members;
        /// Where each number stands in `members`. The entries of other numbers are stale.
        std::vector<uint32_t> positions;

        void grow(size_t domain) {
            if (domain <= positions.size()) return;
            positions.resize(domain);
            members.reserve(positions.capacity());
        }
        void append(Number number) {
            positions[number] = static_cast<uint32_t>(members.size());
            members.push_back(number);
        }
    };

    /// Its index, or at least the size if it is not a member.
    size_t position_of(Number number) const {
        if (!many_) return static_cast<size_t>(std::find(begin(), end(), number) - begin());
        const size_t position = number < domain_ ? many_->positions[number] : size_;
        return position < size_ && many_->members[position] == number ? position : size_;
    }

    void append(Number number) {
        assert(number < domain_ && !contains(number));
        if (!many_ && size_ == FEW) {
            auto many = std::make_unique<Many>();
            many->grow(domain_);
            for (const Number member : few_) many->append(member);
            many_ = std::move(many);
        }
        if (many_) {
            many_->append(number);
        } else {
            few_[size_] = number;
        }
        ++size_;
    }

    void rebuild(auto&& change) {
        std::vector<Number> members(begin(), end());
        change(members);
        clear();
        insert(members);
    }

    size_t size_ = 0;
    size_t domain_ = 0;
    std::array<Number, FEW> few_{};
    std::unique_ptr<Many> many_;
};

} // namespace mata::utils
