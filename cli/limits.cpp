#include "cli/limits.h"

#include <fcntl.h>
#include <malloc.h>
#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <string>
#include <string_view>

#include "gc/cores.h"

namespace fuda::cli {
namespace {

using Bytes = std::optional<std::size_t>;

constexpr std::size_t megabyte = std::size_t{1} << 20;
constexpr std::size_t default_heap = 1024 * megabyte;
constexpr std::size_t default_stack = 512 * megabyte;

// The address space that the heap and the stacks reserve, for each byte of their limits and
// besides.
constexpr std::size_t heap_reserve_factor = 5;
constexpr std::size_t stack_reserve_factor = 2;
constexpr std::size_t fixed_reserve = 100 * megabyte;
// What malloc maps to make an arena for a thread.
constexpr std::size_t arena_reserve = 128 * megabyte;

Bytes least(Bytes a, Bytes b) {
  if (a && b) return std::min(*a, *b);
  return a ? a : b;
}

// The start of one of the kernel's small files, or nothing.
std::string kernel_file(const std::string& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return "";
  std::array<char, 4096> buffer{};
  const ssize_t count = read(descriptor, buffer.data(), buffer.size());
  close(descriptor);
  return {buffer.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0))};
}

// The tightest limit of a control group and of those above it.
Bytes group_limit(const std::string& root, std::string group, const char* file) {
  Bytes limit;
  if (group == "/") group.clear();
  while (true) {
    const std::string text = kernel_file(root + group + file);
    std::size_t bytes = 0;
    if (std::from_chars(text.data(), text.data() + text.size(), bytes).ec == std::errc()) {
      limit = least(limit, bytes);
    }
    const std::size_t slash = group.rfind('/');
    if (slash == std::string::npos) return limit;
    group.resize(slash);
  }
}

Bytes physical_memory() {
  const auto pages = sysconf(_SC_PHYS_PAGES);
  if (pages <= 0) return std::nullopt;
  return static_cast<std::size_t>(pages) * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

Bytes resource_limit(decltype(RLIMIT_AS) resource) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return std::nullopt;
  return limit.rlim_cur;
}

std::size_t thread_stack_bytes() {
  pthread_attr_t defaults;
  std::size_t bytes = 0;
  pthread_attr_init(&defaults);
  pthread_attr_getstacksize(&defaults, &bytes);
  pthread_attr_destroy(&defaults);
  return bytes;
}

std::size_t minus(std::size_t a, std::size_t b) { return a - std::min(a, b); }

void lower(Limit& limit, Bytes available, std::size_t divisor, const char* reason) {
  if (!available) return;
  const std::size_t share = std::max(*available / divisor / megabyte, std::size_t{1}) * megabyte;
  if (share < limit.bytes) limit = {share, reason};
}

// What is left for the heap and the stacks, after an eighth for the program and for malloc.
Bytes reservable(Bytes address_space, std::size_t taken) {
  if (!address_space) return std::nullopt;
  return minus(*address_space - *address_space / 8, fixed_reserve + taken);
}

}  // namespace

// Each line of /proc/self/cgroup reads "number:controllers:group". Version 2 names no controller.
Bytes container_memory(const std::string& root) {
  const std::string lines = "\n" + kernel_file(root + "/proc/self/cgroup");
  const auto group_after = [&](std::string_view start) -> std::optional<std::string> {
    const std::size_t found = lines.find(start);
    if (found == std::string::npos) return std::nullopt;
    const std::size_t first = lines.find(':', found + start.size() - 1) + 1;
    return lines.substr(first, lines.find('\n', first) - first);
  };
  for (const char* controller : {":memory:", ":memory,", ",memory:", ",memory,"}) {
    if (const auto group = group_after(controller)) {
      return group_limit(root + "/sys/fs/cgroup/memory", *group, "/memory.limit_in_bytes");
    }
  }
  return group_limit(root + "/sys/fs/cgroup", group_after("\n0::").value_or(""), "/memory.max");
}

Allowance system_allowance() {
  return {physical_memory(), container_memory(),
          least(resource_limit(RLIMIT_AS), resource_limit(RLIMIT_DATA))};
}

Limits choose_limits(const Options& options, const Allowance& allowance) {
  constexpr const char* fits_addresses = "to fit the limit on address space";
  Limit stack{default_stack, "the default"};
  lower(stack, allowance.physical_memory, 8, "an eighth of physical memory");
  lower(stack, allowance.container_memory, 8, "an eighth of the container's memory");
  const std::size_t given_heap = heap_reserve_factor * options.max_heap.value_or(0);
  lower(stack, reservable(allowance.address_space, given_heap),
        options.max_heap ? stack_reserve_factor : 8, fits_addresses);
  if (options.max_stack) stack = {*options.max_stack, "from --max-stack"};

  Limit heap{default_heap, "the default"};
  lower(heap, allowance.physical_memory, 8, "an eighth of physical memory");
  lower(heap, allowance.container_memory, 4, "a quarter of the container's memory");
  lower(heap, reservable(allowance.address_space, stack_reserve_factor * stack.bytes),
        heap_reserve_factor, fits_addresses);
  if (options.max_heap) heap = {*options.max_heap, "from --max-heap"};

  Limit together{SIZE_MAX, ""};
  lower(together, least(allowance.physical_memory, allowance.container_memory), 4, "");
  lower(together, reservable(allowance.address_space, heap_reserve_factor * heap.bytes),
        stack_reserve_factor, "");
  return {heap, stack, std::max(together.bytes, stack.bytes)};
}

void fit_threads(SchedulerOptions& scheduler, const Allowance& allowance) {
  if (!allowance.address_space) return;
  const std::size_t share = *allowance.address_space / 16;
  const auto how_many = [share](std::size_t bytes) {
    return static_cast<unsigned>(std::min<std::size_t>(1 + share / bytes, max_workers));
  };
  mallopt(M_ARENA_MAX, static_cast<int>(how_many(arena_reserve)));
  scheduler.workers =
      std::min(scheduler.workers.value_or(usable_cores()), how_many(thread_stack_bytes()));
}

}  // namespace fuda::cli
