#include "vm/process/bindings.h"

#include <chrono>
#include <optional>
#include <vector>

#include "vm/compile/ir.h"
#include "vm/error.h"
#include "vm/process/frame.h"
#include "vm/process/mending.h"
#include "vm/variables.h"
#include "vm/vm.h"

namespace fuda {
namespace {

// Searching one frame costs 1, about 8 ns, and starting a search costs this much.
constexpr std::uint32_t search_overhead = 3;
// A name is observed when its searches have cost this much and taken a twentieth of the time.
constexpr std::uint32_t cost_to_review = 20'000;
constexpr std::uint32_t cost_per_microsecond = 6;

std::int32_t last_index = 0;

class Requests final : public gc::Roots {
 public:
  void trace(gc::Visitor& visitor) override {
    for (Value& name : names) visitor.visit(name);
  }
  std::vector<Value> names;
};

Requests requests;

void observe(Process& process, Symbol name) {
  if (name->binding > 0) return;
  name->binding = ++last_index;
  mend_for_observation(process, name);
}

std::uint32_t microseconds() {
  using std::chrono::steady_clock;
  return static_cast<std::uint32_t>(steady_clock::now().time_since_epoch() /
                                    std::chrono::microseconds(1));
}

// A name that is looked up only now and then stays unobserved, and so does not slow down the
// unrelated functions that happen to bind it.
void charge_search(Symbol name, std::size_t frames) {
  name->search_cost += search_overhead + static_cast<std::uint32_t>(frames);
  if (name->search_cost < cost_to_review) return;
  const std::uint32_t now = microseconds();
  const std::uint32_t elapsed = now - std::exchange(name->searched_since, now);
  if (std::exchange(name->search_cost, 0) / cost_per_microsecond < elapsed) return;
  requests.names.push_back(name);
  request_safepoint();
}

struct SlotBinding {
  Frame frame;
  Value* slot;
};

std::optional<SlotBinding> search_frames(Process& process, Symbol name) {
  for (Frame frame(process); frame; frame = frame.caller()) {
    for (const Scope& scope : frame.scopes()) {
      if (scope.kind != Scope::Kind::variable || !scope.node->is_visible_variable(name)) continue;
      charge_search(name, process.depth() - frame.depth());
      return SlotBinding{frame, frame.slots() + scope.slot};
    }
  }
  charge_search(name, process.depth());
  return std::nullopt;
}

std::optional<SlotBinding> slot_binding(Symbol name) {
  if (name->binding != SymbolRecord::unobserved || current_process == nullptr) return std::nullopt;
  return search_frames(*current_process, name);
}

// Where the value is, if it is not in a frame.
Value& heap_location(Symbol name) {
  if (name->binding <= 0 || current_process == nullptr) return name->value;
  const Value cell = current_process->cell_of(name);
  return cell.is<Cell>() ? cell.as<Cell>().fields().car : name->value;
}

}  // namespace

void note_binding(Symbol name) {
  if (name->binding != SymbolRecord::never_bound) return;
  name->binding = vm_options().observe_all ? ++last_index : SymbolRecord::unobserved;
}

void observe_requested_symbols(Process& process) {
  while (!requests.names.empty()) {
    const Symbol name = requests.names.back().as<Symbol>();
    requests.names.pop_back();
    observe(process, name);
  }
}

Value symbol_value(Symbol symbol) {
  const auto binding = slot_binding(symbol);
  return binding ? *binding->slot : heap_location(symbol);
}

void set_symbol_value(Symbol symbol, Value value) {
  require_assignable(symbol);
  if (const auto binding = slot_binding(symbol)) {
    if (value != marker::unbound) {
      *binding->slot = value;
      binding->frame.mark_changed();
      return;
    }
    // Code reads a slot without a test, so only a cell can be unbound.
    observe(*current_process, symbol);
  }
  gc::store(heap_location(symbol), value);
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
