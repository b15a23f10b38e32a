#include "vm/native/toolchain/toolchain.h"

#include <gtest/gtest.h>

#include <atomic>
#include <string>

#include "vm/native/toolchain/digest.h"
#include "vm/native/toolchain/host.h"

namespace fuda::toolchain {
namespace {

// No earlier run has put it in the cache.
Source fresh(const std::string& text) {
  const auto now = std::chrono::system_clock::now().time_since_epoch().count();
  return {text + "  // " + std::to_string(now) + "\n"};
}

// The expected digests are those of Python's hashlib.
TEST(Digest, AgreesWithTheStandard) {
  EXPECT_EQ(digest(""), "0e5751c026e543b2e8ab2eb06099daa1d1e5df47778f7787faab45cdf12fe3a8");
  EXPECT_EQ(digest(std::string(128, '\xfe')),
            "0e7c853d6a887d00b196bd2a4c2cbd46f01108c58ed743473c5d198407f3aead");
  EXPECT_EQ(digest(std::string(300, '\xfe')),
            "9598bda7e21d0cdfaef864ef222d4a6eaa921eae63b877980b0a0d2806ba68af");
  EXPECT_NE(digest_parts({"ab", "c"}), digest_parts({"a", "bc"}));
}

TEST(Toolchain, BuildsLoadsAndCaches) {
  static std::atomic<bool> was_told = false;
  const Source source = fresh("double sin(double); double wave(double x) { return sin(x) + 1; }");
  EXPECT_FALSE(find_cached(source));
  Build build(source, Priority::background, [] { was_told = true; });
  const std::optional<Library> library = build.finish();
  ASSERT_TRUE(library) << build.failure();
  EXPECT_TRUE(poll_for(std::chrono::minutes(1), [] { return was_told.load(); }));

  void* const wave = library->find("wave");
  EXPECT_EQ(reinterpret_cast<double (*)(double)>(wave)(0), 1);
  EXPECT_EQ(library->find("absent"), nullptr);
  EXPECT_FALSE(function_at(wave).empty());

  EXPECT_TRUE(find_cached(source));
  EXPECT_TRUE(Build(source, Priority::background).is_done());
  EXPECT_FALSE(find_cached({source.text, 1}));
}

TEST(Toolchain, OneBadUnitDoesNotStopTheRest) {
  Build build(fresh("not C at all"), Priority::foreground);
  EXPECT_FALSE(build.finish());
  EXPECT_NE(build.failure().find("failed"), std::string::npos);
  EXPECT_EQ(obstacle(), std::nullopt);
}

}  // namespace
}  // namespace fuda::toolchain
