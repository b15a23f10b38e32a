// Checking the number of arguments by a comparison, and by a trap. docs/porting.md has the result.

#include <benchmark/benchmark.h>

#include <cstdint>

#include "arch/trap.h"

namespace fuda {
namespace {

constexpr std::int64_t arity = 2;
constexpr std::int64_t refused = -1;

using Callee = std::int64_t (*)(const std::int64_t* arguments, std::int64_t count);

[[gnu::noinline, gnu::cold]] std::int64_t refuse(std::int64_t count) {
  benchmark::DoNotOptimize(count);
  return refused;
}

std::int64_t unchecked(const std::int64_t* arguments, std::int64_t /*count*/) {
  return arguments[0] + arguments[1];
}

std::int64_t compared(const std::int64_t* arguments, std::int64_t count) {
  if (count != arity) [[unlikely]] {
    return refuse(count);
  }
  return arguments[0] + arguments[1];
}

// The way of UtiLisp/C: the error is a bad access instead of a call, so the function stays a leaf.
std::int64_t compared_then_trapped(const std::int64_t* arguments, std::int64_t count) {
  if (count != arity) [[unlikely]] {
    if (!arch::probe_tag<1>(0)) return refused;
  }
  return arguments[0] + arguments[1];
}

// No branch at all: a wrong count makes the probed address misaligned.
std::int64_t trapped(const std::int64_t* arguments, std::int64_t count) {
  const auto address = reinterpret_cast<std::uint64_t>(arguments);
  if (!arch::probe_tag<0>(address + (count != arity ? 1 : 0))) return refused;
  return arguments[0] + arguments[1];
}

// The argument is the number of arguments to pass.
template <Callee Function>
void arity_check(benchmark::State& state) {
  if (!arch::start_traps().works) return state.SkipWithError("traps do not work here");
  alignas(16) const std::int64_t arguments[] = {3, 4, 5};
  const std::int64_t count = state.range(0);
  const volatile Callee callee = Function;
  if (callee(arguments, count) != (count == arity ? 7 : refused)) {
    return state.SkipWithError("wrong answer");
  }
  for ([[maybe_unused]] auto step : state) benchmark::DoNotOptimize(callee(arguments, count));
}

BENCHMARK(arity_check<unchecked>)->Arg(arity);
BENCHMARK(arity_check<compared>)->Arg(arity)->Arg(arity + 1);
BENCHMARK(arity_check<compared_then_trapped>)->Arg(arity)->Arg(arity + 1);
BENCHMARK(arity_check<trapped>)->Arg(arity)->Arg(arity + 1);

}  // namespace
}  // namespace fuda
