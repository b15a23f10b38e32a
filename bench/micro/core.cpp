// What the VM's basic operations cost.

#include <benchmark/benchmark.h>

#include <string>

#include "arch/trap.h"
#include "gc/checks.h"
#include "vm/lists.h"
#include "vm/vm.h"

namespace fuda {
namespace {

// Starts the VM if it has not been. Returns whether traps work.
bool start() {
  static const bool traps_work = [] {
    const bool works = arch::start_traps().works;
    start_vm({.checks = works ? Checks::trap : Checks::explicit_test, .native = NativeMode::off});
    return works;
  }();
  return traps_work;
}

Value make_list(std::int64_t cells) {
  Value list = nil();
  for (std::int64_t i = 0; i < cells; ++i) list = cons(Fixnum(i), list);
  return list;
}

void evaluate(const std::string& text) {
  const Value argument = String::make(text);
  run("exstr", {&argument, 1});
}

// Short-lived conses, collections included, beside so many live ones.
void allocation(benchmark::State& state) {
  constexpr std::int64_t cells = 1000;
  start();
  const gc::Root live(make_list(state.range(0)));
  gc::collect(gc::Extent::full);
  for ([[maybe_unused]] auto turn : state) {
    benchmark::DoNotOptimize(make_list(cells));
    if (gc::wants_collection()) gc::collect(gc::Extent::as_needed);
  }
  state.SetItemsProcessed(state.iterations() * cells);
}
BENCHMARK(allocation)->RangeMultiplier(10)->Range(10'000, 10'000'000);

void full_collection(benchmark::State& state) {
  start();
  const gc::Root live(make_list(state.range(0)));
  for ([[maybe_unused]] auto turn : state) gc::collect(gc::Extent::full);
  state.SetItemsProcessed(state.iterations() * state.range(0));
}
BENCHMARK(full_collection)
    ->RangeMultiplier(10)
    ->Range(10'000, 10'000'000)
    ->Unit(benchmark::kMillisecond);

// A Lisp loop around the form. `empty` shows what the loop itself costs.
void interpreted(benchmark::State& state, const char* form) {
  constexpr std::int64_t turns = 1'000'000;
  start();
  evaluate("(defun identity (x) x) (defun peek () seen) (let ((seen 0)) (make-unbound 'seen))");
  evaluate("(defun repeat (n) (do ((i 0 (1+ i))) ((= i n)) " + std::string(form) + "))");
  for ([[maybe_unused]] auto turn : state) evaluate("(repeat " + std::to_string(turns) + ")");
  state.SetItemsProcessed(state.iterations() * turns);
}
BENCHMARK_CAPTURE(interpreted, empty, "nil");
BENCHMARK_CAPTURE(interpreted, call, "(identity i)");
BENCHMARK_CAPTURE(interpreted, unobserved_binding, "(let ((unseen i)) (identity unseen))");
BENCHMARK_CAPTURE(interpreted, observed_binding, "(let ((seen i)) (peek))");

void trap_round_trip(benchmark::State& state) {
  if (!start()) state.SkipWithError("traps do not work here");
  Value symbol = t();
  Value culprit;
  for ([[maybe_unused]] auto turn : state) {
    benchmark::DoNotOptimize(symbol);
    benchmark::DoNotOptimize(check_type<Cons, Checks::trap>(symbol, culprit));
  }
}
BENCHMARK(trap_round_trip);

// Adds up a list of fixnums, checking each cons.
template <Checks Mode>
void checked_walk(benchmark::State& state) {
  constexpr std::int64_t cells = 1000;
  if (!start() && Mode == Checks::trap) state.SkipWithError("traps do not work here");
  Value list = make_list(cells);
  Value culprit;
  for ([[maybe_unused]] auto turn : state) {
    benchmark::DoNotOptimize(list);
    std::int64_t sum = 0;
    for (Value rest = list; rest != nil() && check_type<Cons, Mode>(rest, culprit);
         rest = rest.as<Cons>().cdr()) {
      sum += rest.as<Cons>().car().as<Fixnum>().get();
    }
    benchmark::DoNotOptimize(sum);
  }
  state.SetItemsProcessed(state.iterations() * cells);
}
BENCHMARK_TEMPLATE(checked_walk, Checks::trap);
BENCHMARK_TEMPLATE(checked_walk, Checks::explicit_test);

}  // namespace
}  // namespace fuda
