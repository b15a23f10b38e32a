#include "vm/parallel/group.h"

#include <algorithm>

#include "vm/process/kernel.h"

namespace fuda {

Group::Group(const Node& fork, Value false_value, std::uint32_t running, const Value* values,
             Value dynamic_state, Value shared_bindings)
    : Pinned(Kind::internal),
      node(fork),
      state(dynamic_state),
      bindings(shared_bindings),
      branches(fork.operands.size()),
      current(running),
      false_(false_value),
      kept_(fork.number),
      next_(running == none ? 0 : running + 1),
      end_(static_cast<std::uint32_t>(branches.size())),
      finished_(running == none ? 0 : running) {
  // The earlier values of a race are gone, but they were not the kind that ends it.
  for (std::uint32_t i = 0; i < finished_; ++i) {
    const bool was_true = fork.rule == Rule::every || (fork.rule == Rule::choice && running == 1);
    branches[i].status = Status::done;
    branches[i].value = fork.rule == Rule::all ? values[i] : was_true ? t() : false_;
  }
  if (running != none) branches[running].status = Status::running;
  if (fork.rule == Rule::choice && finished_ > 0) next_ = end_;
}

std::uint32_t Group::take_first() {
  while (next_ < end_ && branches[next_].is_killed) ++next_;
  if (next_ == end_) return none;
  branches[next_].status = Status::running;
  return current = next_++;
}

std::uint32_t Group::peek_last() {
  while (has_stealable() && branches[end_ - 1].is_killed) --end_;
  return has_stealable() ? end_ - 1 : none;
}

void Group::give_last(ControlBlock& thief) {
  branches[--end_].status = Status::running;
  branches[end_].task = &thief;
  thief.task->branch = {this, end_};
  ++thieves;
}

void Group::finish(std::uint32_t index, Status status, Value value) {
  Branch& branch = branches[index];
  branch.status = status;
  gc::store(branch.value, value);
  ++finished_;
  if (std::exchange(branch.task, nullptr) != nullptr) {
    --thieves;
  } else {
    current = none;
  }
  if (!is_decided_ && node.rule == Rule::all) {
    if (status == Status::escaped || finished_ == branches.size()) decide(index);
  } else {
    review();
  }
  if (home != nullptr && home != current_process && is_over()) kernel->rouse(*home);
}

void Group::leave(Value exit) {
  lifted_frames = nil();
  if (current != none && !branches[current].insists) return finish(current, Status::escaped, exit);
  gc::store(exit_, exit);
  current = none;
  decide(none);
}

void Group::cancel() {
  is_cancelled = true;
  const std::uint32_t index = std::exchange(current, none);
  // A `pif` goes on with its other arm.
  if (index == none || !branches[index].is_killed) decide(none);
}

void Group::review() {
  if (is_decided_ || node.rule == Rule::all) return;
  const std::uint32_t index = deciding_branch();
  if (index == none) return;
  if (is_finished(index)) return decide(index);
  branches[index].is_needed = true;
  for (ControlBlock* stopped : branches[index].stopped) kernel->rouse(*stopped);
}

bool Group::is_true(std::uint32_t index) const { return branches[index].value != false_; }

// The branch whose end, as things stand, would be the construct's or would be on the way to it.
std::uint32_t Group::deciding_branch() {
  const auto is_done = [this](std::uint32_t i) { return branches[i].status == Status::done; };
  if (node.rule == Rule::choice) {
    if (!is_done(0)) return 0;
    kill(is_true(0) ? 2 : 1);
    return is_true(0) ? 1 : 2;
  }
  if (node.rule != Rule::leftmost) return deciding_racer();
  std::uint32_t index = 0;
  while (index + 1 < branches.size() && is_done(index) && !is_true(index)) ++index;
  return index;
}

// An error or an exit counts only when no other branch can end the race.
std::uint32_t Group::deciding_racer() const {
  std::uint32_t first_stuck = none;
  bool is_open = false;
  for (std::uint32_t i = 0; i < branches.size(); ++i) {
    const Branch& branch = branches[i];
    if (branch.status == Status::done) {
      if (is_true(i) == (node.rule == Rule::any)) return i;
    } else if (branch.status == Status::escaped || branch.is_needed || !branch.stopped.empty()) {
      first_stuck = std::min(first_stuck, i);
    } else {
      is_open = true;
    }
  }
  if (is_open) return none;
  return first_stuck != none ? first_stuck : static_cast<std::uint32_t>(branches.size() - 1);
}

void Group::decide(std::uint32_t winner) {
  if (std::exchange(is_decided_, true)) return;
  winner_ = winner;
  for (std::uint32_t i = 0; i < branches.size(); ++i) kill(i);
}

void Group::kill(std::uint32_t index) {
  Branch& branch = branches[index];
  if (is_finished(index) || std::exchange(branch.is_killed, true)) return;
  if (branch.task != nullptr) alert(*branch.task);
  if (index == current) alert(*home);
}

Value Group::exit() const {
  if (exit_ != nil() || winner_ == none) return exit_;
  return branches[winner_].status == Status::escaped ? branches[winner_].value : nil();
}

Value Group::value() const {
  if (node.rule != Rule::all) return branches[winner_].value;
  const Vector values = Vector::make(branches.size(), nil());
  for (std::size_t i = 0; i < branches.size(); ++i) values.field(i) = branches[i].value;
  return values;
}

void Group::trace(gc::Visitor& visitor) {
  for (Value* field : {&state, &bindings, &lifted_frames, &exit_}) {
    visitor.visit(*field);
  }
  for (Branch& branch : branches) visitor.visit(branch.value);
  if (!visitor.is_full()) return;
  for (const Branch& branch : branches) {
    visitor.visit(branch.task);
    for (const ControlBlock* stopped : branch.stopped) visitor.visit(stopped);
  }
  visitor.visit(home);
  visitor.visit(outer.group);
}

}  // namespace fuda
