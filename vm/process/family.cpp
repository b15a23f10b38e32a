#include "vm/process/family.h"

#include <algorithm>

#include "vm/interp/interpreter.h"
#include "vm/names.h"
#include "vm/parallel/forks.h"
#include "vm/process/bindings.h"
#include "vm/process/kernel.h"
#include "vm/process/world.h"
#include "vm/vm.h"

namespace fuda {
namespace {

void register_process(ControlBlock& process, Symbol name) {
  if (kernel->free_numbers.empty()) {
    process.number = static_cast<std::uint32_t>(kernel->numbered.size());
    kernel->numbered.push_back(&process);
  } else {
    process.number = kernel->free_numbers.front();
    kernel->free_numbers.pop_front();
    kernel->numbered[process.number] = &process;
  }
  process.name = name;
  name->process = process.number;
  kernel->admit(process);
}

void adopt(ControlBlock& parent, ControlBlock& child) {
  child.parent = &parent;
  child.elder = &child;
  if (parent.children++ == 0) parent.eldest = &child;
  if (child.is_waiting) ++parent.waiting_children;
  child.younger = parent.eldest;
  child.elder = parent.eldest->elder;
  child.elder->younger = child.younger->elder = &child;
}

void disown(ControlBlock& child) {
  ControlBlock& parent = *child.parent;
  child.elder->younger = child.younger;
  child.younger->elder = child.elder;
  if (child.has_ended) --parent.ended_children;
  if (child.is_waiting) --parent.waiting_children;
  if (parent.eldest == &child) parent.eldest = child.younger;
  if (--parent.children == 0) parent.eldest = nullptr;
}

// A name is free again once its process has ended.
void require_free_names(std::span<const Birth> births) {
  std::vector<Word> names;
  for (const Birth& birth : births) {
    const ControlBlock* const holder = find_process(birth.name);
    if (holder != nullptr && !holder->has_ended) {
      fail(Fault::process, birth.name, "a process that has not ended is already named {}");
    }
    if (births.size() > 1) names.push_back(birth.name.bits());
  }
  std::sort(names.begin(), names.end());
  if (const auto twice = std::adjacent_find(names.begin(), names.end()); twice != names.end()) {
    fail(Fault::process, Value::from_bits(*twice), "two of the new processes are named {}");
  }
}

void end_one(ControlBlock& process) {
  process.mail = nil();
  ++process.parent->ended_children;
  end_branches(process);
  stop_process(process);
  kernel->notify_watchers(process);
  for_each_child(process, [](ControlBlock& child) {
    if (!child.outlives_parent || child.has_ended || child.is_abandoned) return;
    disown(child);
    adopt(*kernel->main, child);
  });
}

}  // namespace

void start_processes() {
  kernel = new Kernel;
  const SchedulerOptions& options = vm_options().scheduler;
  kernel->scheduler =
      std::ranges::find(scheduler_kinds(), options.name, &SchedulerKind::name)->make(options);
  kernel->numbered.push_back(nullptr);
  kernel->main = make_pinned<ControlBlock>();
  kernel->main->state = ControlBlock::State::blocked;
  register_process(*kernel->main, symbols::main);
  add_worker().limits = &limits;
  enter_world();
}

void start_children(std::span<const Birth> births) {
  ControlBlock& self = this_process();
  const Value bindings = share_bindings(self, self.depth());
  // Until they are adopted, the new ones are chained through their brother links.
  ControlBlock* first = nullptr;
  for (auto birth = births.rbegin(); birth != births.rend(); ++birth) {
    auto* const child = make_pinned<ControlBlock>();
    const Value arguments[] = {birth->function, birth->arguments};
    prepare_process(*child, symbols::work, arguments);
    child->inherited = child->shared = bindings;
    child->outlives_parent = birth->outlives_parent;
    child->younger = std::exchange(first, child);
  }
  const KernelLock lock;
  if (self.has_ended) return;
  // A future may outlive the process whose number it uses.
  ControlBlock& parent = this_owner().has_ended ? *kernel->main : this_owner();
  require_free_names(births);
  for (const Birth& birth : births) {
    ControlBlock& child = *std::exchange(first, first->younger);
    child.younger = &child;
    register_process(child, birth.name);
    adopt(parent, child);
    kernel->make_ready(child);
  }
  kernel->notify_watchers(parent);
}

ControlBlock* find_process(Value designator) {
  if (!designator.is<Symbol>() && !designator.is<Fixnum>()) {
    wrong_type(designator, "the name or number of a process");
  }
  const auto number = designator.is<Symbol>()
                          ? designator.as<Symbol>()->process
                          : static_cast<std::size_t>(designator.as<Fixnum>().get());
  return number < kernel->numbered.size() ? kernel->numbered[number] : nullptr;
}

ControlBlock* next_in_tree(const ControlBlock& process, const ControlBlock& root,
                           bool skips_children) {
  if (process.eldest != nullptr && !skips_children) return process.eldest;
  for (const ControlBlock* at = &process; at != &root; at = at->parent) {
    if (ControlBlock* const brother = brother_of(*at)) return brother;
  }
  return nullptr;
}

void end_process(ControlBlock& root) {
  for (ControlBlock* process = &root; process != nullptr;) {
    const bool had_ended = process->has_ended;
    if (!had_ended) end_one(*process);
    process = next_in_tree(*process, root, had_ended);
  }
}

void end_tasks(const ControlBlock& owner) {
  const ControlBlock* const running = task_of(this_process()).process;
  std::vector<ControlBlock*> tasks;
  for (ControlBlock* process : kernel->live) {
    if (process->number != 0) continue;
    const ControlBlock& whose = *process->task->process;
    if (&whose == running || (whose.number != 0 && !whose.is_abandoned)) continue;
    const ControlBlock& its = *process->task->owner;
    if (&its != &owner && !its.is_abandoned && !owner.is_main()) continue;
    process->is_abandoned = true;
    tasks.push_back(process);
  }
  for (ControlBlock* task : tasks) {
    if (!task->has_ended) stop_process(*task);
  }
  this_process().task->newest_futures = this_process().task->oldest_futures = nil();
}

void end_descendants(ControlBlock& owner) {
  for (ControlBlock* process = next_in_tree(owner, owner); process != nullptr;
       process = next_in_tree(*process, owner)) {
    process->is_abandoned = true;
  }
  end_tasks(owner);
  for_each_child(owner, [](ControlBlock& child) {
    end_process(child);
    free_process(child);
  });
  // With only the main process left, the numbers start again in order.
  if (kernel->main->children != 0) return;
  kernel->numbered.resize(kernel->main->number + 1);
  kernel->free_numbers.clear();
}

void stop_process(ControlBlock& process) {
  kernel->set_waiting(process, false);
  process.has_ended = true;
  if (process.state == ControlBlock::State::blocked) {
    needs_last_turn(process) ? kernel->make_ready(process) : dispose(process);
  } else if (process.state == ControlBlock::State::running && &process != current_process) {
    process.must_yield = true;
    request_safepoints();
  }
}

bool needs_last_turn(const ControlBlock& process) {
  return forks_exist && !process.is_abandoned && process.pc->op != Op::Halt;
}

void free_process(ControlBlock& root) {
  kernel->notify_watchers(root);
  for (ControlBlock* process = &root; process != nullptr; process = next_in_tree(*process, root)) {
    const Symbol name = process->name.as<Symbol>();
    if (name->process == process->number) name->process = 0;
    kernel->numbered[process->number] = nullptr;
    kernel->free_numbers.push_back(process->number);
  }
  disown(root);
}

void dispose(ControlBlock& process) {
  kernel->release_region(process);
  if (process.task != nullptr) close_task(process);
  process.state = ControlBlock::State::gone;
  process.release_stacks();
  kernel->live[process.live_index] = kernel->live.back();
  kernel->live.back()->live_index = process.live_index;
  kernel->live.pop_back();
  if (kernel->live.size() == 1) kernel->has_company = false;
}

}  // namespace fuda
