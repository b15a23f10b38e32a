#include "vm/native/runtime.h"

#include <pthread.h>

#include <algorithm>
#include <chrono>
#include <exception>
#include <utility>

#include "vm/compile/function.h"
#include "vm/future.h"
#include "vm/interp/dispatch.h"
#include "vm/interp/safepoint.h"
#include "vm/interp/slow_paths.h"
#include "vm/native/crossing.h"
#include "vm/native/feedback.h"
#include "vm/native/native.h"
#include "vm/process/bindings.h"
#include "vm/process/control_block.h"
#include "vm/process/frame.h"
#include "vm/vm.h"

namespace fuda::native {
namespace {

constexpr std::size_t least_stack_bytes = std::size_t{16} << 10;
constexpr std::size_t most_stack_bytes = std::size_t{4} << 20;
constexpr std::size_t least_deep_frames = 16'000;
// One run in so many is timed. It is a prime, so as not to keep step with any loop.
constexpr std::uint32_t runs_per_review = 61;
// A run that leaves sooner than this has saved less than its leaving costs.
constexpr std::chrono::nanoseconds least_useful_run{150};
constexpr std::int32_t losses_before_rest = 6;
constexpr std::int32_t longest_rest = 1 << 17;

constinit thread_local bool is_inside = false;
constinit thread_local std::uint32_t runs_until_review = runs_per_review;

void prepare_thread() {
  departure = new Departure;
  std::size_t room = 0;
  const auto here = reinterpret_cast<Word>(__builtin_frame_address(0));
  if (pthread_attr_t attributes; pthread_getattr_np(pthread_self(), &attributes) == 0) {
    void* lowest = nullptr;
    pthread_attr_getstack(&attributes, &lowest, &room);
    pthread_attr_destroy(&attributes);
    room = here - reinterpret_cast<Word>(lowest);
  }
  // Frames count towards --max-stack only once they are written out.
  limits.native_floor = here - std::min({room / 2, most_stack_bytes,
                                         vm_options().max_stack / 16 + least_stack_bytes});
  refresh_limits(static_cast<ControlBlock&>(*current_process));
}

// Entering ---------------------------------------------------------------------------------------

Result resume_frame(const Entrance& entrance, Value* frame) {
  using Type = Result (*)(Word, Value*, Word);
  return reinterpret_cast<Type>(const_cast<void*>(entrance.resuming))(top(), frame,
                                                                      entrance.offset);
}

// Leaving ----------------------------------------------------------------------------------------

// It leaves the room that native code may be counting on.
Value boxed(double number) noexcept {
  try {
    const Value flonum = Flonum::make(number);
    set_top(reinterpret_cast<Word>(gc::allocate(most_reserved_bytes)));
    return flonum;
  } catch (const std::bad_alloc&) {
    // The collection that has been asked for long since would have come at the next Poll.
    give_up(heap_exhausted_cause);
  }
}

// Puts one routine's frames in the place of the running frame, and leaves the process in the last.
[[gnu::always_inline]] inline void write_frames(Process& process, const Exit& exit,
                                                const Word* values, std::size_t extra) {
  const Exit::Frame& last = exit.frames.back();
  const std::size_t slots = last.first + last.frame_slots;
  process.reserve(process.arguments.size() + slots + extra);
  Value* const frame = process.frame();
  // The collector may be told of a slot that the code never reads again.
  for (std::size_t i = 0; i < exit.used_slots; ++i) store_shared(frame[i], Value());
  for (const auto [slot, is_real] : exit.live) {
    frame[slot] = is_real ? boxed(std::bit_cast<double>(*values)) : Value::from_bits(*values);
    ++values;
  }
  for (const Exit::Frame* each = exit.frames.data(); each != &last; ++each) {
    *process.functions.top++ = ReturnPoint(each->at);
  }
  process.arguments.top += last.first;
  process.pc = last.at;
}

// Native code only makes room for the entries of its catchers.
void fill_catches(Process& process, std::size_t lowest) {
  Catch* entry = process.environment.top;
  for (Frame frame(process); frame.depth() >= lowest; frame = frame.caller()) {
    const auto first = static_cast<std::size_t>(frame.slots() - process.arguments.start);
    for (const Scope& scope : frame.scopes()) {
      if (scope.kind == Scope::Kind::catcher) *--entry = {frame.depth(), first + scope.slot};
    }
  }
}

void write_all_frames(Process& process) {
  Departure& all = *departure;
  const std::size_t depth = process.depth();
  bool has_catchers = false;
  for (const Word* values = all.log.top;;) {
    const Exit& exit = *reinterpret_cast<const Exit*>(*--values);
    write_frames(process, exit, values -= exit.live.size(), all.call.size());
    has_catchers |= exit.has_catchers;
    if (values == all.log.start) break;
    // A tail call's frame is kept only for as long as the call may have to be made again.
    if (!is_tail_call(process.pc->op)) process.push_frame(process.pc->base(), nullptr);
  }
  if (!all.call.empty()) std::ranges::copy(all.call, process.frame() + process.pc->base());
  if (has_catchers) fill_catches(process, depth);
}

// The guess is dropped now, since the interpreter may see nothing new in the same operands.
void blame(const Process& process, const Site& guess) {
  const Instruction& at = *process.pc;
  // If native code has trapped, the instruction is not to trap for the same value again.
  note_any_trap(at);
  Met met = met::other;
  // A future says nothing of what its value will be.
  for (std::size_t i = 0; i < info(at.op).count; ++i) {
    if (info(at.op).kinds[i] == Operand::In && process.frame()[slot_operand(at, i)].is<Future>()) {
      return;
    }
  }
  if (is_on_numbers(at.op) && &at.site() == &guess) {
    const std::size_t first = is_test(at.op) ? 0 : 1;
    const bool is_immediate = info(at.op).has(Operand::Immediate);
    met = classify(at.op, process.frame()[slot_operand(at, first)],
                   is_immediate ? Fixnum(1) : process.frame()[slot_operand(at, first + 1)]);
  }
  note(guess, (met & ~load_shared(guess.met)) != 0 ? met : met::other);
}

// A recursion that has filled the C stack is likely to go on, and the interpreter makes its frames
// faster than native code can make them and write them out.
void yield_recursion(const Instruction& at, std::size_t frames) {
  if (frames < least_deep_frames || at.op != Op::Poll ||
      load_shared(at.gate().entrance) == nullptr ||
      limits.native.load(std::memory_order_relaxed) == Limits::closed) {
    return;
  }
  store_shared(at.gate().countdown, static_cast<std::int32_t>(8 * frames));
}

void take_over(Process& process) {
  struct Clear {
    ~Clear() {
      departure->log.top = departure->log.start;
      departure->first = nullptr;
      departure->call.clear();
      if (departure->thrown) departure->thrown = nullptr;
    }
  } const clear;
  const std::size_t depth = process.depth();
  try {
    write_all_frames(process);
  } catch (const std::bad_alloc&) {
    give_up("stack overflow (the system has no more memory)");
  }
  const Instruction& at = *process.pc;
  yield_recursion(at, process.depth() - depth);
  if (at.op == Op::LoadFree || at.op == Op::StoreFree) {
    charge_detour(at.operand<Op::LoadFree, 1>().as<Symbol>(), process.depth() - depth);
  }
  if (const Site* const guess = departure->first->guess) blame(process, *guess);
  if (departure->thrown) std::rethrow_exception(departure->thrown);
  if (process.pc->site_distance != 0) process.check_depth();
}

// Native code that leaves again and again within moments is slower than the interpreter. The gate
// that it was entered by then stays shut for a while, and for longer each time.
void review(const Instruction& poll, Entrance& entrance, std::chrono::nanoseconds time,
            bool has_left) {
  const std::int64_t worth = time / least_useful_run;
  const std::int64_t losses = load_shared(entrance.losses) + (worth == 0 && has_left ? 1 : -worth);
  store_shared(entrance.losses,
               static_cast<std::int32_t>(std::max<std::int64_t>(losses, 0) % losses_before_rest));
  if (losses < losses_before_rest || vm_options().native == NativeMode::all) return;
  const std::int32_t rest = std::min(8 * load_shared(entrance.rest) + 1024, longest_rest);
  store_shared(entrance.rest, rest);
  store_shared(poll.gate().countdown, rest);
  if (rest < longest_rest) return;
  const CompilerLock lock;
  if (poll.gate().entrance == &entrance) set_gated(poll, false);
}

}  // namespace

void run(Process& process, const Instruction& poll, Entrance& entrance) {
  if (departure == nullptr) [[unlikely]] {
    prepare_thread();
  }
  // A direct routine starts with the Poll that the process has just passed.
  const bool is_direct =
      entrance.direct != nullptr && limits.native.load(std::memory_order_relaxed) != Limits::closed;
  if (!is_direct && entrance.resuming == nullptr) return;
  if (is_direct && entrance.counting == Counting::exact &&
      limits.counted.load(std::memory_order_relaxed) != 0) {
    ++limits.quantum_left;
  }
  process.pc = &poll;
  using Clock = std::chrono::steady_clock;
  const bool is_reviewed = --runs_until_review == 0;
  const Clock::time_point start = is_reviewed ? Clock::now() : Clock::time_point();
  is_inside = true;
  const Result result =
      is_direct ? call_directly(entrance.direct, entrance.argument_count, process.frame())
                : resume_frame(entrance, process.frame());
  is_inside = false;
  set_top(result.top);
  if (is_reviewed) [[unlikely]] {
    runs_until_review = runs_per_review;
    review(poll, entrance, Clock::now() - start,
           result.value == left && departure->first->frames.back().at->op != Op::Poll);
  }
  if (result.value == left) return take_over(process);
  process.frame()[0] = Value::from_bits(result.value);
  const Instruction* const call = (--process.functions.top)->at();
  process.arguments.top -= call->base();
  process.pc = call->plus(call_bytes);
}

bool is_running() { return is_inside; }

namespace helpers {

Result leave(Word top, const Module* module, Word exit) noexcept {
  const Exit& place = module->exits[exit];
  Stack<Word>& log = departure->log;
  if (log.top == log.start) departure->first = &place;
  if (log.capacity() - log.size() <= most_slots) log.resize(2 * log.capacity() + 2 * most_slots);
  Word* next = log.top;
  for (const Exit::Live live : place.live) *next++ = scratch.slots[live.slot];
  *next++ = reinterpret_cast<Word>(&place);
  log.top = next;
  return {left, top};
}

Result refill(Word old_top, Word bytes) noexcept {
  set_top(old_top);
  const Word value = guarded([bytes] {
    set_top(reinterpret_cast<Word>(gc::allocate(bytes)));
    return Value();
  });
  // The interpreter meets the same trouble, at an instruction that knows its frame.
  departure->thrown = nullptr;
  return {value, top()};
}

Result box(Word old_top, double number) noexcept {
  set_top(old_top);
  const Value flonum = boxed(number);
  return {flonum.bits(), top()};
}

void remember(Value* field) noexcept { gc::remember(*field); }

Word follow(Word future) noexcept { return followed(Value::from_bits(future)).bits(); }

}  // namespace helpers

}  // namespace fuda::native
