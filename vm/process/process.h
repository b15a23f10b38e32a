// A process: the paper's four stacks and a program counter. Nothing in the stacks points into them,
// so they can be moved or copied at any safepoint.

#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>

#include "gc/heap.h"
#include "gc/symbol.h"
#include "vm/error.h"
#include "vm/interp/instruction.h"
#include "vm/procedure.h"
#include "vm/process/stack.h"

namespace fuda {

// An entry of the function stack: the instruction at which a frame waits for the one above it.
class ReturnPoint {
 public:
  explicit ReturnPoint(const Instruction* at) : bits_(reinterpret_cast<Word>(at)) {}
  const Instruction* at() const { return reinterpret_cast<const Instruction*>(bits_ & ~Word{7}); }

  // The collector marks the frames that it has scanned. A frame that has run since has a new entry,
  // so a collection of the nursery stops at the first mark.
  bool is_scanned() const { return (bits_ & 1) != 0; }
  void set_scanned(bool scanned) { bits_ = (bits_ & ~Word{1}) | (scanned ? 1 : 0); }

  // Likewise for the frames whose bindings are in Process::shared.
  bool is_shared() const { return (bits_ & 2) != 0; }
  void set_shared() { bits_ |= 2; }

  // And for those in which no parallel construct has anything left to give away.
  bool is_searched() const { return (bits_ & 4) != 0; }
  void set_searched() { bits_ |= 4; }

 private:
  Word bits_;
};

// An entry of the environment stack.
struct Catch {
  std::size_t depth;     // Of its frame.
  std::size_t tag_slot;  // From the start of the argument stack.
};

// The location of an observed variable's binding. It is on the heap, so whoever shares the binding
// shares the cell. Its car is the value, and its cdr the cell that it hides, if any.
using Cell = Cons;

struct SignalledError {
  Fault fault = Fault::argument_type;
  Value culprit;
  Value place;
  std::string cause;                       // As in LispError.
  std::optional<SourcePosition> position;  // As in LispError.
};

struct Process {
  const Instruction* pc = nullptr;

  // The frames. Its top is the first slot of the running frame.
  Stack<Value> arguments;
  // An entry for each frame but the running one. A frame has at least one slot, so this stack has
  // the same capacity as that one and needs no check of its own.
  Stack<ReturnPoint> functions;
  // The observed variables that are bound, in the order of their binding.
  Stack<Symbol> bindings;
  Stack<Catch> environment;

  // The innermost cell of each observed variable, by its SymbolRecord::binding; else the fixnum 0.
  Stack<Value> cells;

  // The bindings that the process was started with, and those that it last handed to a child. Each
  // is a list of SharedBinding (bindings.cpp), innermost first.
  Value inherited = nil();
  Value shared = nil();

  std::unique_ptr<SignalledError> last_error;

  // The builtin that is running, if it was called through a value, and on how many arguments.
  Builtin* indirect_builtin = nullptr;
  std::uint32_t indirect_count = 0;

  // PaiLisp's library keeps its winds, handlers and parameters here.
  Value dynamic_state = nil();

  // Tells the interpreter to return: the process has ended, or must wait.
  bool is_stopping = false;

  Value culprit;  // Of a type check that has just failed.

  // While the handler of an exhausted stack or heap runs, the failing frame's depth, and how many
  // reserves have been opened for it.
  std::size_t exhaustion_depth = 0;
  unsigned reserves = 0;
  // Where the reserves begin, if the stack has overflowed.
  std::size_t overflow_slots = 0;

  ~Process() { release_stacks(); }

  Value* frame() const { return arguments.top; }
  std::size_t depth() const { return functions.size(); }

  // Empties the stacks.
  void reset(const Instruction* start);

  // Makes room for so many slots from the start of the running frame. Signals a stack overflow.
  void ensure_slots(std::size_t count) {
    if (arguments.size() + count > usable_slots()) grow(arguments.size() + count);
  }
  std::size_t usable_slots() const;
  // The same from the start of the stack, for frames that are running already: no limit applies.
  void reserve(std::size_t slots) {
    if (slots > arguments.capacity()) enlarge(slots);
  }
  // Signals a stack overflow if such frames have passed the limit.
  void check_depth();
  // Gives back the memory of a deep recursion that is over.
  void trim();
  void relocate();
  void close_reserves();
  void release_stacks();

  // Starts a frame at `base`, for which there is room, above the instruction at which this one
  // waits.
  void push_frame(Slot base, const Instruction* start) {
    *functions.top++ = ReturnPoint(pc);
    arguments.top += base;
    pc = start;
  }
  // Goes on after the call at which the process stands. Returns marker::transferred.
  Value finish_call(Value result) {
    frame()[pc->base()] = result;
    pc = pc->plus(call_bytes);
    return marker::transferred;
  }
  // Returns to the frame below, at the instruction where it waits.
  void pop_frame();

  void unbind() {
    Value& cell = cells.start[(*--bindings.top)->binding];
    cell = cell.as<Cell>().cdr();
  }

  Value call_indirectly(Builtin& builtin, const Value* values, std::uint32_t count) {
    indirect_builtin = &builtin;
    indirect_count = count;
    const Value result = builtin.call(values, count);
    indirect_builtin = nullptr;
    return result;
  }

  void trace(gc::Visitor& visitor);

 private:
  void grow(std::size_t slots);
  void enlarge(std::size_t slots);
  [[noreturn]] void overflow(std::size_t slots, const char* cause);
  void resize(std::size_t slots);
};

// The process that this thread is running.
inline constinit thread_local Process* current_process = nullptr;

// Every call and every turn of a loop compares the end of its frame with `plain`, which is the end
// of the argument stack. To bring the process to its next safepoint, both addresses are 0. While
// other processes want a turn, only `counted` is the end of the stack, and each comparison counts.
struct Limits {
  std::atomic<Word> plain{0};
  std::atomic<Word> counted{0};
  std::int64_t quantum_left = 0;
  // Native code compares the C stack's pointer with this in place of `plain`. It is the lowest
  // address that it may use, or else `closed`.
  static constexpr Word closed = ~Word{0};
  std::atomic<Word> native{closed};
  Word native_floor = closed;

  void request_safepoint() {
    counted.store(0);
    plain.store(0);
    native.store(closed);
  }
};
inline constinit thread_local Limits limits;

inline void request_safepoint() { limits.request_safepoint(); }

}  // namespace fuda
