#include "vm/process/bindings.h"

#include <mutex>
#include <optional>
#include <vector>

#include "vm/compile/ir.h"
#include "vm/error.h"
#include "vm/native/native.h"
#include "vm/process/frame.h"
#include "vm/process/mending.h"
#include "vm/process/waiting.h"
#include "vm/process/world.h"
#include "vm/variables.h"
#include "vm/vm.h"

namespace fuda {
namespace {

// Searching one frame costs 1, about 8 ns, and starting a search costs this much.
constexpr std::uint32_t search_overhead = 3;
// So does leaving native code for one, and entering it again.
constexpr std::size_t detour_overhead = 20;
// A name is observed when its searches have cost this much and taken a twentieth of the time.
constexpr std::uint32_t cost_to_review = 20'000;
constexpr std::uint32_t cost_per_microsecond = 6;

std::int32_t last_index = 0;

// One binding in a list of them: a vector of these fields.
class SharedBinding : public Vector {
 public:
  static Value make(Symbol name, Value cell, std::size_t depth, Value next) {
    const Value fields[] = {name, cell, Fixnum(depth), next};
    return Vector::of(fields);
  }
  Symbol name() const { return at(0).as<Symbol>(); }
  Cell cell() const { return at(1).as<Cell>(); }
  // Of the frame that binds it, in the process that made this record.
  std::size_t depth() const { return static_cast<std::size_t>(at(2).as<Fixnum>().get()); }
  SharedBinding next() const { return at(3).as<SharedBinding>(); }
};

class Requests final : public gc::Roots {
 public:
  void trace(gc::Visitor& visitor) override {
    for (Value& name : names) visitor.visit(name);
  }
  Lock lock;
  std::vector<Value> names;
  std::atomic<bool> exist = false;
};

Requests requests;

// The world is stopped.
void observe(Symbol name) {
  if (name->binding > 0) return;
  name->binding = ++last_index;
  mend_for_observation(name);
}

// A name that is looked up only now and then stays unobserved, and so does not slow down the
// unrelated functions that happen to bind it. Threads may lose each other's counts.
void charge_search(Symbol name, std::size_t steps) {
  const std::uint32_t cost =
      load_shared(name->search_cost) + search_overhead + static_cast<std::uint32_t>(steps);
  store_shared(name->search_cost, cost < cost_to_review ? cost : 0);
  if (cost < cost_to_review) return;
  const auto now = static_cast<std::uint32_t>(monotonic_microseconds());
  const std::uint32_t elapsed = now - load_shared(name->searched_since);
  store_shared(name->searched_since, now);
  if (cost / cost_per_microsecond < elapsed) return;
  const std::lock_guard guard(requests.lock);
  requests.names.push_back(name);
  requests.exist = true;
  request_safepoint();
}

struct Location {
  Value* value;
  std::optional<Frame> frame = std::nullopt;  // If the value is in a slot.
};

Location search(Process& process, Symbol name) {
  for (Frame frame(process); frame; frame = frame.caller()) {
    for (const Scope& scope : frame.scopes()) {
      if (!scope.is_variable() || !scope.node->is_visible_variable(name)) continue;
      charge_search(name, process.depth() - frame.depth());
      Value& slot = frame.slots()[scope.slot];
      return scope.has_cell() ? Location{&slot.as<Cell>().fields().car} : Location{&slot, frame};
    }
  }
  std::size_t steps = process.depth();
  auto binding = process.inherited.as<SharedBinding>();
  for (; binding != nil() && binding.name() != name; binding = binding.next()) ++steps;
  charge_search(name, steps);
  return {binding != nil() ? &binding.cell().fields().car : &name->value};
}

Location locate(Symbol name) {
  const std::int32_t state = load_shared(name->binding);
  if (state == SymbolRecord::never_bound || current_process == nullptr) return {&name->value};
  if (state == SymbolRecord::unobserved) return search(*current_process, name);
  const Value cell = innermost_cell(*current_process, name);
  return {cell.is<Cell>() ? &cell.as<Cell>().fields().car : &name->value};
}

// Drops those of the process's own frames above that depth.
SharedBinding up_to(const Process& process, Value bindings, std::size_t depth) {
  auto rest = bindings.as<SharedBinding>();
  while (rest != process.inherited && rest.depth() > depth) rest = rest.next();
  return rest;
}

struct FoundBinding {
  Symbol name;
  Value cell;
  std::size_t depth;
};

// Of the frames above `floor` and up to `ceiling`, innermost first.
std::vector<FoundBinding> bindings_between(Process& process, std::size_t floor,
                                           std::size_t ceiling) {
  std::vector<FoundBinding> found;
  for (Frame frame(process); frame.depth() > floor; frame = frame.caller()) {
    if (frame.depth() > ceiling) continue;
    for (const Scope& scope : frame.scopes()) {
      if (!scope.has_cell()) continue;
      found.push_back({scope.node->name(), frame.slots()[scope.slot], frame.depth()});
    }
  }
  return found;
}

}  // namespace

void note_binding(Symbol name) {
  if (name->binding != SymbolRecord::never_bound) return;
  store_shared(name->binding, vm_options().observe_all ? ++last_index : SymbolRecord::unobserved);
  native::forget_users_of_global(name);
}

void charge_detour(Symbol name, std::size_t frames) {
  if (load_shared(name->binding) == SymbolRecord::unobserved) {
    charge_search(name, detour_overhead + 3 * frames);
  }
}

void observe_requested_symbols() {
  if (!requests.exist.load(std::memory_order_relaxed)) return;
  const StoppedWorld stop(StoppedWorld::Otherwise::wait);
  requests.exist = false;
  for (const Value name : std::exchange(requests.names, {})) observe(name.as<Symbol>());
}

Value& innermost_cell(Process& process, Symbol observed) {
  Stack<Value>& cells = process.cells;
  const auto index = static_cast<std::size_t>(load_shared(observed->binding));
  if (index < cells.size()) return cells.start[index];
  const auto first_new = static_cast<std::int64_t>(cells.size());
  while (cells.size() <= index) cells.push(Fixnum(0));
  for (auto binding = process.inherited.as<SharedBinding>(); binding != nil();
       binding = binding.next()) {
    const std::int64_t its = load_shared(binding.name()->binding);
    if (its >= first_new && its <= static_cast<std::int64_t>(index) &&
        cells.start[its] == Fixnum(0)) {
      cells.start[its] = binding.cell();
    }
  }
  return cells.start[index];
}

Value share_bindings(Process& process, std::size_t depth) {
  std::size_t unchanged = process.depth() - 1;
  bool has_variables = process.pc->site().code->has_variables;
  for (; unchanged > 0 && !process.functions.start[unchanged].is_shared(); --unchanged) {
    has_variables |= process.functions.start[unchanged].at()->site().code->has_variables;
  }
  if (unchanged >= depth) return up_to(process, process.shared, depth);
  std::vector<FoundBinding> found;
  if (has_variables) {
    close_frames(process, unchanged, depth);
    found = bindings_between(process, unchanged, depth);
  }
  // A loop that starts child after child gives them all the same list.
  auto kept = process.shared.as<SharedBinding>();
  std::size_t same = 0;
  std::size_t dropped = 0;
  for (; kept != process.inherited && kept.depth() > unchanged; kept = kept.next(), ++dropped) {
    if (dropped < found.size() && found[dropped].cell == kept.cell() &&
        found[dropped].depth == kept.depth()) {
      ++same;
    }
  }
  if (same != dropped || same != found.size()) {
    Value list = kept;
    for (auto item = found.rbegin(); item != found.rend(); ++item) {
      list = SharedBinding::make(item->name, item->cell, item->depth, list);
    }
    process.shared = list;
  }
  for (std::size_t at = unchanged + 1; at <= depth && at < process.depth(); ++at) {
    process.functions.start[at].set_shared();
  }
  return process.shared;
}

Value bindings_outside(const Process& process, Value bindings, const Frame& frame,
                       const Node& node) {
  SharedBinding rest = up_to(process, bindings, frame.depth());
  for (const Scope& scope : frame.scopes()) {
    if (scope.node == &node) break;
    if (scope.has_cell() && rest != nil() && rest.cell() == frame.slots()[scope.slot]) {
      rest = rest.next();
    }
  }
  return rest;
}

bool are_same_bindings(Value first, Value second) {
  auto a = first.as<SharedBinding>();
  auto b = second.as<SharedBinding>();
  for (; a != b; a = a.next(), b = b.next()) {
    if (a == nil() || b == nil() || a.cell() != b.cell()) return false;
  }
  return true;
}

Value shared_cell(Value bindings, Symbol name) {
  for (auto binding = bindings.as<SharedBinding>(); binding != nil(); binding = binding.next()) {
    if (binding.name() == name) return binding.cell();
  }
  return nil();
}

Value symbol_value(Symbol symbol) { return load_shared(*locate(symbol).value); }

void set_symbol_value(Symbol symbol, Value value) {
  require_assignable(symbol);
  const Location location = locate(symbol);
  if (!location.frame) return gc::store(*location.value, value);
  if (value != marker::unbound) {
    *location.value = value;
    return location.frame->mark_changed();
  }
  // Code reads a slot without a test, so only a cell can be unbound.
  const StoppedWorld stop(StoppedWorld::Otherwise::retry);
  observe(symbol);
  gc::store(*locate(symbol).value, value);
}

Value bound_value(Symbol name) {
  const Value value = symbol_value(name);
  if (value == marker::unbound) signal_unbound(name);
  return value;
}

Value SystemVariable::value() const { return bound_value(get()); }

void signal_unbound(Symbol name) { fail(Fault::unbound_variable, name); }

void require_assignable(Symbol name) {
  if (name == nil() || name == t()) {
    fail(Fault::argument_type, name, "{} is a constant, and cannot be bound or assigned");
  }
}

}  // namespace fuda
