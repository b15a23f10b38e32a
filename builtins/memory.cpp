// The state of the heap and of the stacks.

#include <array>

#include "builtins/builtin.h"
#include "gc/heap.h"
#include "vm/interp/inspect.h"
#include "vm/lists.h"
#include "vm/variables.h"
#include "vm/vm.h"

namespace fuda {
namespace {

constexpr std::size_t kilobyte = 1024;

std::size_t free_bytes() {
  const gc::Statistics heap = gc::statistics();
  return heap.size_bytes - heap.used_bytes;
}

bool extend_heap(Fixnum size, std::size_t unit) {
  const auto count = static_cast<std::size_t>(size.get());
  return count <= gc::statistics().max_bytes / unit && gc::expand_to(count * unit);
}

// No call pays for keeping a high-water mark. A stack doubles when it is full, so one that has
// grown has held about half of its capacity.
std::array<std::size_t, 4> capacities_at_reset{};

Value water_marks() {
  ListBuilder marks;
  const std::array<StackUse, 4> stacks = stack_use();
  for (std::size_t i = 0; i < stacks.size(); ++i) {
    const auto [used, capacity] = stacks.at(i);
    const std::size_t mark =
        std::max(used, capacity > capacities_at_reset.at(i) ? capacity / 2 : 0);
    marks.add(cons(Fixnum(mark), Fixnum(vm_options().max_stack)));
  }
  return marks.finish();
}

SystemVariable extend_ratio("extendheap-ratio", "Has no effect: the heap grows by its own rule.",
                            []() -> Value { return Fixnum(90); });

}  // namespace

BUILTIN("gccount", "(gccount)", "The number of collections so far.",
        []() -> Fixnum { return gc::statistics().collections; });

BUILTIN("gctime", "(gctime)", "The time spent on collections so far, in sixtieths of a second.",
        []() -> Fixnum { return gc::statistics().microseconds * 60 / 1'000'000; });

BUILTIN("heapsize", "(heapsize)", "The bytes that the heap may hold before it next grows.",
        []() -> Fixnum { return gc::statistics().size_bytes; });

BUILTIN("heapsizeK", "(heapsizeK)", "The heap's size in kilobytes.",
        []() -> Fixnum { return gc::statistics().size_bytes / kilobyte; });

BUILTIN("heapfree", "(heapfree)", "The bytes of the heap's size that are not in use.",
        []() -> Fixnum { return free_bytes(); });

BUILTIN("heapfreeK", "(heapfreeK)", "The heap's free space in kilobytes.",
        []() -> Fixnum { return free_bytes() / kilobyte; });

BUILTIN("extendheap", "(extendheap size)",
        "Makes the heap's size at least size bytes. Returns nil if that is past --max-heap.",
        [](Fixnum size) { return extend_heap(size, 1); });

BUILTIN("extendheapK", "(extendheapK size)", "As extendheap, with the size in kilobytes.",
        [](Fixnum size) { return extend_heap(size, kilobyte); });

BUILTIN("stacksize", "(stacksize)", "The bytes that the stack may grow to.",
        []() -> Fixnum { return vm_options().max_stack; });

BUILTIN("stack-used", "(stack-used)", "The bytes in use on the four stacks.", []() -> Fixnum {
  std::size_t used = 0;
  for (const StackUse& stack : stack_use()) used += stack.used;
  return used;
});

BUILTIN("stackWM", "(stackWM)",
        "A pair for each of the argument, binding, function and environment stacks: an estimate "
        "of the most bytes that it has held, and the limit.",
        [] { return water_marks(); });

BUILTIN("init-stackWM", "(init-stackWM)", "Makes stackWM forget what the stacks have held so far.",
        [] {
          std::ranges::transform(stack_use(), capacities_at_reset.begin(), &StackUse::capacity);
        });

// What UtiLisp/C keeps only for older programs.
#define ALWAYS_ZERO(name, reason) \
  BUILTIN(name, "(" name ")", "Always 0, since " reason ".", []() -> Fixnum { return 0; })

ALWAYS_ZERO("symsize", "symbols have no area of their own");
ALWAYS_ZERO("symfree", "symbols have no area of their own");
ALWAYS_ZERO("fixsize", "there is no fixed heap");
ALWAYS_ZERO("fixfree", "there is no fixed heap");
ALWAYS_ZERO("othersize", "the heap is not divided by type");
ALWAYS_ZERO("otherfree", "the heap is not divided by type");
ALWAYS_ZERO("stack-top", "the stacks move");
ALWAYS_ZERO("stack-bottom", "the stacks move");
ALWAYS_ZERO("stack-base", "the stacks move");

}  // namespace fuda
