#include "cli/limits.h"

#include <gtest/gtest.h>

namespace fuda::cli {
namespace {

constexpr std::size_t megabytes(std::size_t count) { return count << 20; }

TEST(Limits, AreTheDefaultsOnALargeMachine) {
  const Limits limits = choose_limits({}, {megabytes(64'000), std::nullopt, std::nullopt});
  EXPECT_EQ(limits.heap.bytes, megabytes(1024));
  EXPECT_EQ(limits.stack.bytes, megabytes(512));
}

TEST(Limits, FollowPhysicalMemory) {
  const Limits limits = choose_limits({}, {megabytes(2048), std::nullopt, std::nullopt});
  EXPECT_EQ(limits.heap.bytes, megabytes(256));
  EXPECT_EQ(limits.stack.bytes, megabytes(256));
}

TEST(Limits, FollowAContainer) {
  const Limits limits = choose_limits({}, {megabytes(64'000), megabytes(512), std::nullopt});
  EXPECT_EQ(limits.heap.bytes, megabytes(128));
  EXPECT_EQ(limits.stack.bytes, megabytes(64));
}

TEST(Limits, LeaveRoomForEachOtherInTheAddressSpace) {
  const std::size_t space = megabytes(1000);
  Options large_heap;
  large_heap.max_heap = megabytes(150);
  Options large_stack;
  large_stack.max_stack = megabytes(300);
  for (const Options& options : {Options(), large_heap, large_stack}) {
    const Limits limits = choose_limits(options, {std::nullopt, std::nullopt, space});
    EXPECT_LT(5 * limits.heap.bytes + 2 * limits.stack.bytes + megabytes(100), space);
    EXPECT_GT(std::min(limits.heap.bytes, limits.stack.bytes), megabytes(10));
  }
}

TEST(Limits, FromTheCommandLineAreNeverLowered) {
  Options options;
  options.max_heap = megabytes(8000);
  EXPECT_EQ(choose_limits(options, {megabytes(100), megabytes(100), megabytes(100)}).heap.bytes,
            megabytes(8000));
}

}  // namespace
}  // namespace fuda::cli
