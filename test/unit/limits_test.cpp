#include "cli/limits.h"

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>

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

std::optional<std::size_t> container_with(const std::map<std::string, std::string>& files) {
  std::string root = testing::TempDir() + "fuda-limits-XXXXXX";
  EXPECT_NE(mkdtemp(root.data()), nullptr);
  for (const auto& [name, text] : files) {
    std::filesystem::create_directories(std::filesystem::path(root + name).parent_path());
    std::ofstream(root + name) << text;
  }
  const auto limit = container_memory(root);
  std::filesystem::remove_all(root);
  return limit;
}

TEST(ContainerMemory, IsTheTightestLimitAboveAVersion2Group) {
  EXPECT_EQ(container_with({{"/proc/self/cgroup", "0::/pod/job/task\n"},
                            {"/sys/fs/cgroup/pod/memory.max", "3000\n"},
                            {"/sys/fs/cgroup/pod/job/memory.max", "5000\n"},
                            {"/sys/fs/cgroup/pod/job/task/memory.max", "max\n"}}),
            3000U);
  EXPECT_EQ(
      container_with({{"/proc/self/cgroup", "0::/\n"}, {"/sys/fs/cgroup/memory.max", "max\n"}}),
      std::nullopt);
  EXPECT_EQ(container_with({}), std::nullopt);
}

// A container sees its own group at the root, whatever the host calls it.
TEST(ContainerMemory, ComesFromTheMemoryControllerOfVersion1) {
  for (const std::string controllers : {"memory", "cpu,memory", "memory,pids"}) {
    EXPECT_EQ(container_with({{"/proc/self/cgroup", "5:io:/\n4:" + controllers + ":/box/1\n0::/\n"},
                              {"/sys/fs/cgroup/memory/memory.limit_in_bytes", "7000\n"}}),
              7000U);
  }
}

}  // namespace
}  // namespace fuda::cli
