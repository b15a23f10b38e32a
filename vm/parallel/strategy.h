// PaiLisp's parallel constructs, for every dialect. docs/parallel.md describes the design.
//
//   strategy, seq, etc, she, ltc   when a branch or a future gets a process of its own
//   forks, group                   a construct on the stack, and once it has been split
//   futures, exlambda              those two constructs
//   task, exits                    the processes that all this makes, and the ways out of them
//   sharing                        what happens between two turns
//
// A construct runs in line, as its sequential twin does, and only the sites' maps say what it has
// yet to evaluate. Every record is made late: when a quantum ends, when a process waits, or
// when something happens that would show the difference. A process changes only its own stacks.
//
// A strategy is one file that defines a factory, and one row in strategy.cpp.

#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "vm/compile/ir.h"
#include "vm/future.h"

namespace fuda {

struct ControlBlock;

// What the generator makes of a construct.
enum class Plan {
  sequential,  // Its twin, and nothing else.
  in_line,     // The same, with maps by which it can be split.
  announced,   // The same, after a call of `Strategy::begin_fork`.
  apart,       // A future is made, and given to `Strategy::begin_future`.
};

class Strategy {
 public:
  virtual ~Strategy() = default;

  virtual Plan plan(Rule rule) const = 0;

  // Gives what a builtin should: nil to go on in line.
  virtual Value begin_fork(ControlBlock& /*self*/) { return nil(); }
  virtual void begin_future(ControlBlock& /*self*/, Future /*future*/) {}

  // The process has stopped. If its innermost frames move to a new process, that one is returned,
  // and the caller must let it run.
  virtual ControlBlock* schedule_oldest(ControlBlock& /*self*/) { return nullptr; }
  virtual ControlBlock* schedule_all(ControlBlock& /*self*/) { return nullptr; }
  // The process will never run again, but its futures must.
  virtual void schedule_futures(ControlBlock& /*self*/) {}
};

struct StrategyKind {
  std::string_view name;
  std::unique_ptr<Strategy> (*make)();
};

std::span<const StrategyKind> strategy_kinds();

// The one that the options name.
Strategy& strategy();

}  // namespace fuda
