// main() of a program that holds many units. Given the path of a unit, or its end, it runs that unit's tests alone.
#include <gtest/gtest.h>

#include <string>
#include <string_view>

int main(int count, char** arguments) {
  testing::InitGoogleTest(&count, arguments);
  if (count == 1) return RUN_ALL_TESTS();

  std::string filter;
  testing::UnitTest const& all = *testing::UnitTest::GetInstance();
  for (int i = 0; i < all.total_test_suite_count(); ++i) {
    testing::TestSuite const& suite = *all.GetTestSuite(i);
    for (int j = 0; j < suite.total_test_count(); ++j) {
      testing::TestInfo const& test = *suite.GetTestInfo(j);
      if (std::string_view(test.file()).ends_with(arguments[1])) {
        filter += std::string(suite.name()) + '.' + test.name() + ':';
      }
    }
  }
  testing::GTEST_FLAG(filter) = filter;
  int const status = RUN_ALL_TESTS();
  return all.test_to_run_count() == 0 ? 1 : status;
}
