#pragma once

#include <cmath>
#include <cstdint>
#include <random>

namespace testing_support {

// The same numbers with every standard library, which the distributions of <random> do not promise.
class draws {
 public:
  explicit draws(std::uint32_t seed) : engine_(seed) {}

  double between(double from, double to) { return from + (to - from) * static_cast<double>(engine_()) * 0x1p-32; }
  double power_of_ten(double from, double to) { return std::pow(10.0, between(from, to)); }

 private:
  std::mt19937 engine_;
};

}  // namespace testing_support
