#include "vm/parallel/task.h"

#include <vector>

#include "vm/interp/interpreter.h"
#include "vm/lists.h"
#include "vm/names.h"
#include "vm/parallel/exlambda.h"
#include "vm/parallel/futures.h"
#include "vm/parallel/group.h"
#include "vm/parallel/strategy.h"
#include "vm/process/family.h"
#include "vm/process/kernel.h"
#include "vm/process/world.h"
#include "vm/symbols.h"

namespace fuda {
namespace {

KnownSymbol fail_name("%fail");

}  // namespace

void Task::trace(gc::Visitor& visitor) {
  for (Value* field : {&future, &work, &outcome, &errands, &locks, &queued_for, &newest_futures,
                       &oldest_futures}) {
    visitor.visit(*field);
  }
  if (!visitor.is_full()) return;
  for (const ControlBlock* block : {owner, process}) visitor.visit(block);
  for (const Group* each : {branch.group, group, stopped_in.group}) visitor.visit(each);
}

Task& task_of(ControlBlock& process) {
  if (process.task == nullptr) store_shared(process.task, new Task(process));
  return *process.task;
}

Work work_of(ControlBlock& process) {
  return (process.task == nullptr ? nil() : load_shared(process.task->process->task->work))
      .as<Work>();
}

void set_work(ControlBlock& process, Value work) {
  if (work != work_of(process)) gc::store(task_of(process).process->task->work, work);
}

ControlBlock& make_task(const Heritage& heritage, Symbol function,
                        std::span<const Value> arguments) {
  auto* const child = make_pinned<ControlBlock>();
  prepare_process(*child, function, arguments);
  child->inherited = child->shared = heritage.bindings;
  child->dynamic_state = heritage.state;
  task_of(*child).owner = heritage.owner;
  return *child;
}

ControlBlock& make_future_task(const Heritage& heritage, Future future, Value frames) {
  const Value arguments[] = {symbols::call_frames.get()->original, list({frames})};
  ControlBlock& child = make_task(heritage, symbols::work, arguments);
  child.task->future = future;
  child.task->work = Work::make(future, heritage.state, nil());
  return child;
}

void admit(ControlBlock& task) {
  if (strategy().plan(Rule::all) == Plan::in_line) task.task->victim = &limits;
  kernel->admit(task);
}

void launch(ControlBlock& task) {
  admit(task);
  kernel->make_ready(task);
}

void alert(ControlBlock& task) {
  task.is_alerted = true;
  kernel->rouse(task);
  if (task.state == ControlBlock::State::running) request_safepoints();
}

void end_branches(ControlBlock& process) {
  if (load_shared(process.task) == nullptr || process.task->group == nullptr) return;
  for (std::vector<ControlBlock*> homes{&process}; !homes.empty();) {
    const ControlBlock* const home = homes.back();
    homes.pop_back();
    for (Group* group = home->task->group; group != nullptr && group->home == home;
         group = group->outer.group) {
      for (const Group::Branch& branch : group->branches) {
        if (branch.task == nullptr || branch.task->has_ended) continue;
        homes.push_back(branch.task);
        stop_process(*branch.task);
      }
    }
  }
}

void close_task(ControlBlock& process) {
  Task& task = *process.task;
  release_exlambdas(process);
  const bool has_exit = task.outcome != nil();
  if (const auto [group, index] = task.branch; group != nullptr) {
    group->finish(index, has_exit ? Group::Status::escaped : Group::Status::done,
                  has_exit ? task.outcome : process.value);
  } else if (has_exit && is_open_future(task.future)) {
    fail_future(task.future.as<Future>(), task.outcome);
  } else if (process.is_abandoned && is_open_future(task.future)) {
    fail_future(task.future.as<Future>(),
                list({fail_name.get()->original, intern("err:process"), nil(),
                      String::make("the future was ended before it had a value")}));
  }
  if (process.number == 0) process.value = nil();
  // A P-continuation may keep the rest for long.
  task.branch = task.stopped_in = {};
  task.future = task.outcome = task.errands = nil();
  task.newest_futures = task.oldest_futures = nil();
}

}  // namespace fuda
