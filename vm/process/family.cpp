#include "vm/process/family.h"

#include <algorithm>

#include "vm/interp/interpreter.h"
#include "vm/names.h"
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
  process.live_index = static_cast<std::uint32_t>(kernel->live.size());
  kernel->live.push_back(&process);
}

void adopt(ControlBlock& parent, ControlBlock& child) {
  child.parent = &parent;
  if (parent.children++ == 0) parent.eldest = &child;
  child.younger = parent.eldest;
  child.elder = parent.eldest->elder;
  child.elder->younger = child.younger->elder = &child;
}

void disown(ControlBlock& child) {
  ControlBlock& parent = *child.parent;
  child.elder->younger = child.younger;
  child.younger->elder = child.elder;
  --parent.ended_children;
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
  kernel->set_waiting(process, false);
  process.has_ended = true;
  process.mail = nil();
  ++process.parent->ended_children;
  kernel->notify_watchers(process);
  if (process.state == ControlBlock::State::blocked) {
    dispose(process);
  } else if (process.state == ControlBlock::State::running && &process != current_process) {
    process.must_yield = true;
    request_safepoints();
  }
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
  ControlBlock& parent = this_process();
  const Value bindings = share_bindings(parent);
  // Until they are adopted, the new ones are chained through their brother links.
  ControlBlock* first = nullptr;
  for (auto birth = births.rbegin(); birth != births.rend(); ++birth) {
    auto* const child = make_pinned<ControlBlock>();
    const Value arguments[] = {birth->function, birth->arguments};
    prepare_process(*child, symbols::run_process, arguments);
    child->inherited = child->shared = bindings;
    child->younger = std::exchange(first, child);
  }
  const KernelLock lock;
  if (parent.has_ended) return;
  require_free_names(births);
  for (const Birth& birth : births) {
    ControlBlock& child = *std::exchange(first, first->younger);
    child.younger = &child;
    register_process(child, birth.name);
    adopt(parent, child);
    kernel->make_ready(child);
  }
  kernel->started += births.size();
  kernel->notify_watchers(parent);
  kernel->has_company.store(true, std::memory_order_relaxed);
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
  process.state = ControlBlock::State::gone;
  process.release_stacks();
  kernel->live[process.live_index] = kernel->live.back();
  kernel->live.back()->live_index = process.live_index;
  kernel->live.pop_back();
  if (kernel->live.size() == 1) kernel->has_company = false;
}

}  // namespace fuda
