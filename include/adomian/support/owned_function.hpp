#pragma once

#include <adomian/support/target.hpp>
#include <utility>

namespace ADOMIAN_NAMESPACE::detail {

// Holds a copy of any callable from T to T. Unlike std::function, an empty one can exist in a constant expression, and
// it needs no heavy header.
template <class T>
class owned_function {
 public:
  constexpr owned_function() = default;
  constexpr owned_function(owned_function const& other) : object_(other.object_ ? other.object_->clone() : nullptr) {}
  constexpr owned_function(owned_function&& other) noexcept : object_(std::exchange(other.object_, nullptr)) {}
  constexpr ~owned_function() {
    if (object_ != nullptr) object_->destroy();
  }

  constexpr owned_function& operator=(owned_function other) noexcept {
    std::swap(object_, other.object_);
    return *this;
  }

  template <class F>
  static owned_function of(F const& f) {
    owned_function result;
    result.object_ = new holder<F>(f);
    return result;
  }

  T operator()(T const& x) const { return object_->call(x); }

 private:
  struct base {
    [[nodiscard]] virtual T call(T const& x) const = 0;
    [[nodiscard]] virtual base* clone() const = 0;
    virtual ~base() = default;
    void destroy() const { delete this; }
  };

  template <class F>
  struct holder final : base {
    F f;
    explicit holder(F const& from) : f(from) {}
    [[nodiscard]] T call(T const& x) const override { return f(x); }
    [[nodiscard]] base* clone() const override { return new holder(f); }
  };

  base* object_ = nullptr;
};

}  // namespace ADOMIAN_NAMESPACE::detail
