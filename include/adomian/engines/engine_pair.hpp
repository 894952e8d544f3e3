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
struct optional_engine {
  Engine engine;

  constexpr void emplace(auto&... arguments) { engine = Engine(arguments...); }
  constexpr Engine& operator*() { return engine; }
  constexpr Engine const* operator->() const { return &engine; }
};
#else
template <class Engine>
using optional_engine = std::optional<Engine>;
#endif

// The engine of a callable with state by value. It runs the unrolled code of the tape if the object follows that, and
// otherwise the fallback.
template <class Tape, class Unrolled, class Fallback>
class engine_pair {
 public:
  static constexpr bool unrolled = Unrolled::unrolled;
  static constexpr bool may_tie = Fallback::may_tie;

  template <class F>
  ADOMIAN_INLINE constexpr engine_pair(F& f, std::size_t order, std::size_t variables, bool settable = false)
      : engine_pair(Tape::read(f), f, order, variables, settable) {}

  // An object that does not follow its tape may have another number of switches.
  [[nodiscard]] ADOMIAN_INLINE constexpr std::size_t outputs() const {
    return fits_ ? Unrolled::outputs() : fallback_->outputs();
  }

  ADOMIAN_INLINE constexpr Unrolled& first() { return unrolled_; }

  template <class Use>
  ADOMIAN_INLINE constexpr void visit(Use const& use) {
    if (fits_) [[likely]] {
      use(unrolled_);
    } else if constexpr (!for_device) {
      use(*fallback_);
      fits_ = false;  // it is false already, but the compiler cannot see that the call left it so
    }
  }

 private:
  template <class F>
  ADOMIAN_INLINE constexpr engine_pair(typename Tape::reading const& state, [[maybe_unused]] F& f, std::size_t order,
                                       std::size_t variables, [[maybe_unused]] bool settable)
      : unrolled_(state, state.fits ? order : 0, variables), fits_(state.fits) {
    if (state.fits) return;
    if constexpr (for_device) {
      fail<std::domain_error>("adomian: in a kernel, the callable must run as unrolled code");
    } else {
      fallback_.emplace(f, order, variables, settable);
      fits_ = false;  // as in visit()
    }
  }

  Unrolled unrolled_;
  bool fits_;
  optional_engine<Fallback> fallback_;
};

// An unrolled_engine or an interpreted_engine, as opposed to an engine_pair.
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
