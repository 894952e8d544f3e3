#pragma once

#include <adomian/support/fail.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>
#include <optional>
#include <stdexcept>

namespace ADOMIAN_NAMESPACE::detail {

#if defined(__NVCC__)
// nvcc 13 does not take the std::optional of a class with a destructor as a literal type, which a kernel needs.
template <class Engine>
struct spare {
  Engine engine;

  constexpr void emplace(auto&... arguments) { engine = Engine(arguments...); }
  constexpr Engine& operator*() { return engine; }
  constexpr Engine const* operator->() const { return &engine; }
};
#else
template <class Engine>
using spare = std::optional<Engine>;
#endif

// For a callable with state by value: the lifted engine of its tape if the object follows that, or else the other.
template <class Tape, class Lifted, class Other>
class engine_pair {
 public:
  static constexpr bool unrolled = Lifted::unrolled;
  static constexpr bool may_tie = Other::may_tie;

  template <class F>
  ADOMIAN_INLINE constexpr engine_pair(F& f, std::size_t order, std::size_t variables, bool settable = false)
      : engine_pair(Tape::read(f), f, order, variables, settable) {}

  // An object that leaves its tape may have other switches.
  [[nodiscard]] ADOMIAN_INLINE constexpr std::size_t outputs() const {
    return fits_ ? Lifted::outputs() : other_->outputs();
  }

  ADOMIAN_INLINE constexpr Lifted& first() { return lifted_; }

  template <class Use>
  ADOMIAN_INLINE constexpr void visit(Use const& use) {
    if (fits_) [[likely]] {
      use(lifted_);
    } else if constexpr (!for_device) {
      use(*other_);
      fits_ = false;  // tells the compiler that no call leads from this branch to the first
    }
  }

 private:
  template <class F>
  ADOMIAN_INLINE constexpr engine_pair(typename Tape::reading const& state, [[maybe_unused]] F& f, std::size_t order,
                                       std::size_t variables, [[maybe_unused]] bool settable)
      : lifted_(state, state.fits ? order : 0, variables), fits_(state.fits) {
    if (state.fits) return;
    if constexpr (for_device) {
      fail<std::domain_error>("adomian: in a kernel, the callable must run as unrolled code");
    } else {
      other_.emplace(f, order, variables, settable), fits_ = false;
    }
  }

  Lifted lifted_;
  bool fits_;
  spare<Other> other_;
};

template <class Engine>
concept single_engine = requires { typename Engine::counter; };

template <class Engine>
ADOMIAN_INLINE constexpr auto& first_of(Engine& engine) {
  if constexpr (single_engine<Engine>) {
    return engine;
  } else {
    return engine.first();
  }
}

// use(engine), on the one of a pair that runs.
template <class Engine, class Use>
ADOMIAN_INLINE constexpr void with_engine(Engine& engine, Use const& use) {
  if constexpr (single_engine<Engine>) {
    use(engine);
  } else {
    engine.visit(use);
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail
