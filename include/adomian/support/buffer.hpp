#pragma once

#include <adomian/support/inline.hpp>
#include <cstddef>
#include <new>
#include <type_traits>
#include <utility>

namespace ADOMIAN_NAMESPACE::detail {

template <class T, std::size_t Size, std::size_t Alignment>
struct local_storage {
  alignas(Alignment) T local_[Size];
};

template <class T, std::size_t Alignment>
struct local_storage<T, 0, Alignment> {
  static constexpr T* local_ = nullptr;
};

// A vector with room for Inline elements in the object, and the rest on the heap. It works in constant expressions.
// It holds no pointer into itself, because g++ 12 loses track of such a pointer when a constant expression returns it.
template <class T, std::size_t Inline = 128, std::size_t Alignment = alignof(T)>
  requires(Alignment == alignof(T) || std::is_trivial_v<T>)
class buffer : local_storage<T, Inline, Alignment> {
  using local_storage<T, Inline, Alignment>::local_;

 public:
  constexpr buffer() {}  // NOLINT(modernize-use-equals-default): buffer{} must not clear the local storage
  constexpr buffer(std::size_t size, T const& value) : buffer() { assign(size, value); }
  constexpr buffer(buffer const& other) : buffer() { *this = other; }
  constexpr buffer(buffer&& other) noexcept { *this = std::move(other); }
  constexpr ~buffer() { release(); }

  constexpr buffer& operator=(buffer const& other) {
    if (this == &other) return *this;
    reserve(other.size_);
    for (size_ = 0; size_ < other.size_; ++size_) (*this)[size_] = other[size_];
    return *this;
  }

  constexpr buffer& operator=(buffer&& other) noexcept {
    if (this == &other) return *this;
    if (other.capacity_ > Inline) {
      release();
      heap_ = std::exchange(other.heap_, nullptr);
      capacity_ = std::exchange(other.capacity_, Inline);
    } else if constexpr (Inline != 0) {
      for (std::size_t i = 0; i < other.size_ && i < Inline; ++i) (*this)[i] = std::move(other.local_[i]);
    }
    size_ = std::exchange(other.size_, 0);
    return *this;
  }

  constexpr void assign(std::size_t size, T const& value) {
    reserve(size);
    T* const data = begin();
    for (std::size_t i = 0; i < size; ++i) data[i] = value;
    size_ = size;
  }

  constexpr void push_back(T value) {
    if (size_ == capacity_) grow(2 * capacity_ + 8);
    (*this)[size_++] = static_cast<T&&>(value);
  }

  constexpr T pop_back() { return static_cast<T&&>((*this)[--size_]); }

  [[nodiscard]] constexpr std::size_t size() const { return size_; }
  constexpr T& operator[](std::size_t i) { return Inline == 0 || capacity_ > Inline ? heap_[i] : local_[i]; }
  constexpr T const& operator[](std::size_t i) const {
    return Inline == 0 || capacity_ > Inline ? heap_[i] : local_[i];
  }
  constexpr T* begin() { return capacity_ > Inline ? heap_ : local_; }
  constexpr T* end() { return begin() + size_; }
  [[nodiscard]] constexpr T const* begin() const { return capacity_ > Inline ? heap_ : local_; }
  [[nodiscard]] constexpr T const* end() const { return begin() + size_; }

  constexpr void reserve(std::size_t capacity) {
    if (capacity > capacity_) grow(capacity);
  }

 private:
  static constexpr bool over_aligned() { return Alignment != alignof(T) && !ADOMIAN_CONSTANT_EVALUATED; }

  [[gnu::noinline]] constexpr void grow(std::size_t capacity) {
    if (capacity <= size_) __builtin_unreachable();  // otherwise g++ warns that the copy may overflow
    T* const larger = over_aligned()
                          ? static_cast<T*>(::operator new[](capacity * sizeof(T), std::align_val_t{Alignment}))
                          : new T[capacity];
    T* const data = begin();
    if (std::is_trivially_copyable_v<T> && !ADOMIAN_CONSTANT_EVALUATED) {
      // A loop would be vectorised anew for each of some forty types, which is a tenth of the interpreter's code.
      if (size_ != 0) __builtin_memcpy(static_cast<void*>(larger), data, size_ * sizeof(T));
    } else {
      for (std::size_t i = 0; i < size_; ++i) larger[i] = static_cast<T&&>(data[i]);
    }
    release();
    heap_ = larger;
    capacity_ = capacity;
  }

  constexpr void release() {
    if (capacity_ <= Inline) return;
    if (over_aligned()) {
      ::operator delete[](heap_, std::align_val_t{Alignment});
    } else {
      delete[] heap_;
    }
  }

  T* heap_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = Inline;
};

}  // namespace ADOMIAN_NAMESPACE::detail
