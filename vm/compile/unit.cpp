#include "vm/compile/unit.h"

#include <algorithm>
#include <unordered_map>

#include "vm/compile/function.h"
#include "vm/compile/generator.h"
#include "vm/names.h"
#include "vm/parallel/strategy.h"

namespace fuda {

// For each symbol, the units that have assumed something about it. It keeps none of them alive.
class Dependents final : public gc::Roots {
 public:
  void add(Value symbol, Unit* unit, std::uint32_t assumption) {
    table_[symbol.bits()].push_back({unit, assumption});
  }

  bool knows(Symbol symbol) const { return table_.contains(symbol.bits()); }

  std::vector<Unit*> retire(Symbol symbol) {
    std::vector<Unit*> units;
    const auto entry = table_.extract(symbol.bits());
    if (entry.empty()) return units;
    for (const auto [unit, assumption] : entry.mapped()) {
      unit->unlisted_.push_back(assumption);
      unit->retire_code();
      units.push_back(unit);
    }
    std::sort(units.begin(), units.end(), std::less());
    return units;
  }

  void sweep(const gc::Survivors& survivors) override {
    if (!survivors.is_full()) return;
    for (auto& [symbol, uses] : table_) {
      std::erase_if(uses, [&survivors](Use use) { return !survivors.contains(use.unit); });
    }
    std::erase_if(table_, [](const auto& entry) { return entry.second.empty(); });
  }

 private:
  struct Use {
    Unit* unit;
    std::uint32_t assumption;
  };
  std::unordered_map<Word, std::vector<Use>> table_;
};

namespace {

Dependents users;
Dependents binders;

// A repeated assumption does no harm, so only this many are searched for one.
constexpr std::size_t recent_assumptions = 32;

bool holds(const Assumption& assumption) {
  const Symbol symbol = assumption.symbol.as<Symbol>();
  switch (assumption.kind) {
    case Assumption::Kind::definition: return symbol->definition == assumption.definition;
    case Assumption::Kind::function: return symbol->procedure != marker::unbound;
    case Assumption::Kind::unobserved: break;  // Only the code relies on it, not the IR.
  }
  return true;
}

}  // namespace

bool has_users(Symbol symbol) { return users.knows(symbol); }
std::vector<Unit*> retire_users_of_definition(Symbol symbol) { return users.retire(symbol); }
std::vector<Unit*> retire_binders(Symbol symbol) { return binders.retire(symbol); }

template <class T>
T* Unit::allocate(const T& item, Listed<T>*& list) {
  list = new (arena_.allocate(sizeof(Listed<T>), alignof(Listed<T>))) Listed<T>{item, list};
  return &list->item;
}

Node* Unit::make_node(NodeKind kind, std::span<Node* const> operands, const Origin* origin) {
  gc::require_room(++node_count_ * sizeof(Node));
  Node* const node = allocate(Node(), nodes_);
  node->kind = kind;
  node->operands = copy(operands);
  node->origin = origin;
  return node;
}

std::span<Node*> Unit::copy(std::span<Node* const> nodes) {
  if (nodes.empty()) return {};
  auto* const memory = static_cast<Node**>(arena_.allocate(nodes.size_bytes(), alignof(Node*)));
  return {memory, std::copy(nodes.begin(), nodes.end(), memory)};
}

const Origin* Unit::make_origin(Value form, const Origin* outer) {
  return allocate(Origin{form, outer}, origins_);
}

Node* Unit::make_fork(Rule rule, std::span<Node* const> branches, std::size_t kept,
                      const Origin* origin) {
  Node* const fork = make_node(NodeKind::fork, branches, origin);
  fork->rule = rule;
  fork->number = static_cast<std::uint32_t>(kept);
  fork->value = symbols::join.get()->original;
  for (std::uint32_t i = 0; i < branches.size(); ++i) {
    branches[i]->target = fork;
    branches[i]->number = i;
  }
  if (function->dialect() == Dialect::utilisp && strategy().plan(rule) > Plan::in_line) {
    starts_closed = true;
  }
  return fork;
}

void Unit::assume(Assumption assumption) {
  const auto recent =
      std::span(assumptions_).last(std::min(assumptions_.size(), recent_assumptions));
  for (const Assumption& known : recent) {
    if (known.symbol == assumption.symbol && known.kind == assumption.kind &&
        known.definition == assumption.definition) {
      return;
    }
  }
  unlisted_.push_back(static_cast<std::uint32_t>(assumptions_.size()));
  assumptions_.push_back(assumption);
}

bool Unit::is_current() const {
  return std::all_of(assumptions_.begin(), assumptions_.end(), holds);
}

void Unit::finish_analysis() {
  changed();
  charge(2 * sizeof(Node) * (node_count_ - std::exchange(charged_nodes_, node_count_)));
  list_assumptions();
}

void Unit::list_assumptions() {
  for (const std::uint32_t index : unlisted_) {
    const Assumption& assumption = assumptions_[index];
    Dependents& list = assumption.kind == Assumption::Kind::unobserved ? binders : users;
    list.add(assumption.symbol, this, index);
  }
  unlisted_.clear();
}

Code& Unit::code(Variant variant) {
  if (Code* const code = load_shared(recent_); code != nullptr && code->variant == variant) {
    return *code;
  }
  const CompilerLock lock;
  auto found = std::ranges::find(variants_, variant, &Code::variant);
  if (found == variants_.end()) {
    list_assumptions();
    found = variants_.insert(found, generate(*this, variant));
  }
  store_shared(recent_, *found);
  return **found;
}

void Unit::retire_code() {
  for (const Code* code : variants_) code->retire();
  variants_.clear();
  store_shared(recent_, nullptr);
  function->forget_code();
}

void Unit::trace(gc::Visitor& visitor) {
  visitor.visit(function);
  for (Listed<Node>* node = nodes_; node != nullptr; node = node->next) {
    visitor.visit(node->item.value);
  }
  for (Listed<Origin>* origin = origins_; origin != nullptr; origin = origin->next) {
    visitor.visit(origin->item.form);
  }
  for (Assumption& assumption : assumptions_) {
    visitor.visit(assumption.symbol);
    visitor.visit(assumption.definition);
  }
  for (const Code* code : variants_) visitor.visit(code);
}

}  // namespace fuda
