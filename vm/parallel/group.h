// A structured construct that has been split: the paper's shared object. Its home is the process
// whose frame it is in. That one takes branches from the left, and thieves take them from the
// right.

#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "vm/compile/ir.h"
#include "vm/parallel/task.h"

namespace fuda {

// A way out of a branch, to be taken again outside the construct: the call (function . arguments),
// and the dynamic state in which to make it.
class Exit : public Cons {
 public:
  static Exit make(Value call, Value state) { return cons(call, state).as<Exit>(); }
  Value call() const { return car(); }
  Value state() const { return cdr(); }
};

// Its functions need the kernel's lock.
class Group final : public Pinned {
 public:
  static constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

  enum class Status : std::uint8_t { pending, running, done, escaped };

  struct Branch {
    Status status = Status::pending;
    bool is_needed = false;  // The construct cannot do without it, so its errors go on.
    bool is_killed = false;
    bool insists = false;          // An exit from it ends the construct, whatever the others give.
    Value value = nil();           // Or its Exit.
    ControlBlock* task = nullptr;  // While a thief runs it.
    std::vector<ControlBlock*> stopped{};  // At an error inside it, until it is needed.
  };

  // The home has come as far as the branch `running`, and `values` are of those before it.
  Group(const Node& fork, Value false_value, std::uint32_t running, const Value* values,
        Value dynamic_state, Value shared_bindings);

  // The mark of a construct is one of these, or else a dynamic state.
  static Group* in(Value mark) {
    return mark.is<ObjectOf<Kind::internal>>()
               ? static_cast<Group*>(Pinned::from_value(mark, Tag::object))
               : nullptr;
  }

  // Only the home calls this, and needs no lock. Those branches may have been killed since.
  bool has_stealable() const { return next_ < end_ && end_ > kept_; }
  // These give the number of a branch, or else `none`: the home's next, and a thief's.
  std::uint32_t take_first();
  std::uint32_t peek_last();
  // Lets the thief run the one that `peek_last` has just given.
  void give_last(ControlBlock& thief);

  void finish(std::uint32_t index, Status status, Value value);
  // The home leaves by an exit, which ends the construct at once unless its branch may lose.
  void leave(Value exit);
  // The home has been told to drop what it is doing, by this construct or by one around it.
  void cancel();
  // Call after a branch has stopped at an error.
  void review();

  // Whether the result is known, and no thief is left.
  bool is_over() const { return is_decided_ && thieves == 0; }
  // The Exit that is the result, if any.
  Value exit() const;
  // With the rule `all`, a vector of all the values.
  Value value() const;

  void trace(gc::Visitor& visitor) override;

  const Node& node;
  Value state;
  Value bindings;
  std::vector<Branch> branches;
  std::uint32_t current;  // The branch that the home runs, or `none`.
  std::uint32_t thieves = 0;

  // Set when it is adopted, which comes before any steal. Until then its frame may change process.
  ControlBlock* home = nullptr;
  BranchOf outer;

  // The home's own.
  Value lifted_frames = nil();  // What `current` has still to run, if it was begun in line.
  bool is_cancelled = false;
  bool is_closed = false;  // The home is past it, and only passes on its result.

 private:
  bool is_true(std::uint32_t index) const;
  bool is_finished(std::uint32_t index) const { return branches[index].status >= Status::done; }
  std::uint32_t deciding_branch();
  std::uint32_t deciding_racer() const;
  void decide(std::uint32_t winner);
  void kill(std::uint32_t index);

  Value exit_ = nil();
  const Value false_;
  const std::uint32_t kept_;
  std::uint32_t next_;
  std::uint32_t end_;
  std::uint32_t finished_;
  std::uint32_t winner_ = none;
  bool is_decided_ = false;
};

}  // namespace fuda
