// The generator: functions, values and variables.

#include "vm/compile/generator.h"

#include <algorithm>

#include "vm/compile/function.h"
#include "vm/interp/sampling.h"

namespace fuda {
namespace {

// How many nodes `is_simple` looks at before it gives up.
constexpr int simplicity_budget = 32;
// An assignment to more variables than this takes no short cuts.
constexpr std::size_t most_clever_places = 12;

// A place is a local or free node, or a parameter itself.
const Node* variable_of(const Node& place) {
  return place.kind == NodeKind::variable ? &place : place.target;
}

bool are_distinct(std::span<const Node* const> places) {
  for (std::size_t i = 0; i < places.size(); ++i) {
    for (const Node* earlier : places.first(i)) {
      if (places[i]->kind != NodeKind::free && variable_of(*earlier) == variable_of(*places[i])) {
        return false;
      }
    }
  }
  return true;
}

}  // namespace

Code* generate(Unit& unit, Variant variant) { return Generator(unit, variant).generate(); }

Generator::Generator(Unit& unit, Variant variant)
    : unit_(unit),
      variant_(variant),
      is_pailisp_(unit.function->dialect() == Dialect::pailisp),
      is_sampled_(sampler != nullptr && !unit.function->is_library()),
      true_(is_pailisp_ ? constants::true_value : t()),
      false_(is_pailisp_ ? constants::false_value : nil()),
      jump_if_false_(is_pailisp_ ? Op::JumpIfFalse : Op::JumpIfNil),
      out_(&unit, variant) {}

Code* Generator::generate() {
  if (variant_.root != nullptr) {
    generate_root(*variant_.root);
    emit_postponed();
  } else {
    generate_function();
  }
  return out_.finish();
}

// There is an entry for each number of arguments. The first evaluates every default; the others
// bind what they were given, and join it at the first default that they need.
void Generator::generate_function() {
  const auto count = static_cast<std::uint32_t>(unit_.parameters.size());
  restart_ = out_.make_label();
  enter(unit_.arity.min);
  std::vector<Label> joins;
  for (std::uint32_t i = unit_.arity.min; i < count; ++i) {
    const State before = state_;
    const Slot slot = push(*unit_.parameters[i]->operands[0]);
    state_ = before;
    declare_all(unit_.parameters.subspan(i, 1), slot, main_role);
    out_.bind(joins.emplace_back(out_.make_label()));
  }
  emit(*unit_.body, {Destination::Kind::tail});
  emit_postponed();
  for (std::uint32_t given = unit_.arity.min + 1; given <= count; ++given) {
    enter(given);
    jump(joins[given - unit_.arity.min - 1]);
  }
}

void Generator::emit_postponed() {
  for (std::size_t i = 0; i < postponed_.size(); ++i) {
    const Postponed item = postponed_[i];
    state_ = item.state;
    out_.bind(item.label);
    emit(*item.node, item.destination);
  }
  for (const auto& aside : asides_) aside();
}

void Generator::enter(std::uint32_t given) {
  state_ = State();
  if (unit_.closure != nullptr) open_scope(Scope::Kind::temporaries, nullptr, 0, 1);
  const State bare = state_;
  open_scope(Scope::Kind::temporaries, nullptr, 1, given);
  state_.top += given;
  out_.use_slot(given);
  out_.add_entry();
  poll(*unit_.body, given == unit_.parameters.size() ? restart_ : out_.make_label(),
       first_entry_role + given);
  state_ = bare;
  declare_all(unit_.parameters.first(given), 1, first_entry_role + given);
}

void Generator::emit(const Node& node, Destination destination) {
  const State before = state_;
  const Node* const outer = std::exchange(emitting_, &node);
  switch (node.kind) {
    case NodeKind::constant: constant(node.value, destination); break;
    case NodeKind::local:
    case NodeKind::captured:
    case NodeKind::free: variable(node, destination); break;
    case NodeKind::assignment: assignment(node, destination); break;
    case NodeKind::sequence:
      effects(node.operands.first(node.operands.size() - 1));
      emit(*node.operands.back(), destination);
      break;
    case NodeKind::choice: choice(node, destination); break;
    case NodeKind::conjunction: conjunction(node, destination); break;
    case NodeKind::negation: truth(node, destination); break;
    case NodeKind::let:
    case NodeKind::lets: let(node, destination); break;
    case NodeKind::prog:
    case NodeKind::loop: block(node, destination); break;
    case NodeKind::go: go(node); break;
    case NodeKind::leave: leave(node); break;
    case NodeKind::catcher: catcher(node, destination); break;
    case NodeKind::protector: protector(node, destination); break;
    case NodeKind::call: call(node, destination); break;
    case NodeKind::funcall:
    case NodeKind::apply: indirect_call(node, destination); break;
    case NodeKind::closure: closure(node, destination); break;
    case NodeKind::recapture: recapture(node); break;
    case NodeKind::primitive: primitive(node, destination); break;
    case NodeKind::deferred: deferred(node, destination); break;
    case NodeKind::fork: deliver(fork(node), destination); break;
    case NodeKind::variable:
    case NodeKind::branch:
    case NodeKind::label: break;  // These are parts of a `let`, a fork and a `prog`.
  }
  state_ = before;
  emitting_ = outer;
}

void Generator::effects(std::span<Node* const> nodes) {
  for (const Node* node : nodes) emit(*node, nowhere());
}

Slot Generator::result_slot(Destination destination) const {
  return destination.kind == Destination::Kind::slot ? destination.slot : state_.top;
}

void Generator::deliver(Slot slot, Destination destination) {
  if (destination.returns()) {
    leave_scopes(no_scope);
    if (is_sampled_ && emitting_ != nullptr) return sampled_return(slot);
    out_.emit(Op::Return, {slot});
  } else if (!destination.is_nowhere() && destination.slot != slot) {
    out_.emit(Op::Move, {destination.slot, slot});
  }
}

// Only the result is live at this Poll, so a frame that stands there needs no mending.
void Generator::sampled_return(Slot slot) {
  if (!out_.is_reachable()) return;
  const State before = std::exchange(state_, State());
  deliver(slot, into(0));
  open_scope(Scope::Kind::temporaries, nullptr, 0, 1);
  poll(*emitting_, out_.make_label(), Site::returning_role);
  out_.emit(Op::Return, {Slot{0}});
  state_ = before;
}

void Generator::constant(Value value, Destination destination) {
  if (destination.is_nowhere() || !out_.is_reachable()) return;
  const Slot slot = result_slot(destination);
  out_.emit(Op::Load, {slot, value});
  deliver(slot, destination);
}

void Generator::variable(const Node& node, Destination destination) {
  if (const auto slot = slot_of(node)) return deliver(*slot, destination);
  const Slot slot = result_slot(destination);
  if (node.kind == NodeKind::captured) {
    out_.emit(Op::LoadCaptured, {slot, node.number});
  } else if (node.kind == NodeKind::free) {
    out_.emit(Op::LoadFree, {slot, node.value});
  } else {
    out_.emit(Op::LoadCell, {slot, node.target->slot});
  }
  site(node, state_);
  deliver(slot, destination);
}

void Generator::closure(const Node& node, Destination destination) {
  const State outside = state_;
  arguments(node.operands);
  out_.emit(Op::MakeClosure,
            {outside.top, static_cast<std::uint32_t>(node.operands.size()), node.value});
  site(node, std::exchange(state_, outside));
  deliver(outside.top, destination);
}

// It has no value.
void Generator::recapture(const Node& node) {
  const Inputs inputs = gather(node.operands);
  out_.emit(Op::Recapture, {inputs.slots[0], inputs.slots[1], node.number});
}

void Generator::let(const Node& node, Destination destination) {
  const ScopeId outer = state_.scope;
  bind_variables(node);
  emit(*node.operands.back(), inside(destination));
  leave_scopes(outer);
}

void Generator::bind_variables(const Node& node) {
  const auto variables = node.operands.first(node.operands.size() - 1);
  if (node.target != nullptr) return declare_all(variables, fork(*node.target), main_role);
  const std::size_t group = node.kind == NodeKind::let ? variables.size() : 1;
  for (std::size_t i = 0; i < variables.size(); i += group) {
    const State before = state_;
    for (const Node* variable : variables.subspan(i, group)) push(*variable->operands[0]);
    state_ = before;
    declare_all(variables.subspan(i, group), before.top, main_role);
  }
}

void Generator::assignment(const Node& node, Destination destination) {
  std::vector<const Node*> places;
  std::vector<Node*> values;
  for (std::size_t i = 0; i < node.operands.size(); i += 2) {
    places.push_back(node.operands[i]);
    values.push_back(node.operands[i + 1]);
  }
  deliver(assign_all(places, values), destination);
}

// Value number i waits in the slot top + i until all are known, with two short cuts. A variable
// that nothing can change in the meantime is read at the end, and the last value that has to be
// computed goes straight to its variable. Returns the slot that holds the last value.
Slot Generator::assign_all(std::span<const Node* const> places, std::span<Node* const> values) {
  const Slot first = state_.top;
  const bool is_clever = places.size() <= most_clever_places && are_distinct(places);
  std::vector<Slot> sources(values.size());
  std::vector<bool> is_late(values.size());
  std::size_t last_computed = values.size();
  for (std::size_t i = values.size(); is_clever && i-- > 0;) {
    const Node& value = resolved(*values[i]);
    const auto slot = slot_of(value);
    is_late[i] = slot && std::none_of(places.begin(), places.end(), [&](const Node* place) {
                   return place != places[i] && variable_of(*place) == value.target;
                 });
    if (slot) sources[i] = *slot;
    if (!is_late[i] && last_computed == values.size()) last_computed = i;
    if (!is_simple(value)) break;
  }
  for (std::size_t i = 0; i < values.size(); ++i) {
    state_.top = first + static_cast<Slot>(i);
    if (is_late[i]) continue;
    if (const auto home = slot_of(*places[i]); home && i == last_computed) {
      emit(*values[i], into(sources[i] = *home));
    } else {
      sources[i] = push(*values[i]);
    }
  }
  state_.top = first + static_cast<Slot>(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) store(*places[i], sources[i]);
  return sources.empty() ? first : sources.back();
}

void Generator::store(const Node& place, Slot source) {
  if (const auto slot = slot_of(place)) return deliver(source, into(*slot));
  if (place.kind == NodeKind::free) {
    out_.emit(is_pailisp_ ? Op::StoreGlobal : Op::StoreFree, {source, place.value});
  } else {
    out_.emit(Op::StoreCell, {source, variable_of(place)->slot});
  }
  site(place, state_);
}

Slot Generator::push(const Node& node) {
  const Slot slot = state_.top;
  emit(node, into(slot));
  out_.use_slot(slot);
  open_scope(Scope::Kind::temporaries, nullptr, slot, 1);
  ++state_.top;
  return slot;
}

void Generator::open_scope(Scope::Kind kind, const Node* node, Slot slot, std::uint32_t count) {
  state_.scope = out_.add_scope({kind, state_.scope, slot, count, node});
}

// The values are in the slots from `first` on, which are not yet in any scope.
void Generator::declare_all(std::span<Node* const> variables, Slot first, std::uint32_t role) {
  state_.top = first + static_cast<Slot>(variables.size());
  Slot slot = first;
  for (const Node* variable : variables) {
    variable->slot = slot;
    const Scope::Kind kind = variable->is_observed() ? Scope::Kind::cell
                             : is_in_cell(*variable) ? Scope::Kind::closed
                                                     : Scope::Kind::variable;
    if (kind != Scope::Kind::variable) {
      const State before = state_;
      open_scope(Scope::Kind::temporaries, nullptr, slot, state_.top - slot);
      if (kind == Scope::Kind::cell) {
        out_.emit(Op::Bind, {slot, variable->value});
      } else {
        out_.emit(Op::Enclose, {slot});
      }
      site(*variable, std::exchange(state_, before), role);
    }
    open_scope(kind, variable, slot++, 1);
  }
}

bool Generator::is_in_cell(const Node& variable) const {
  return variable.is_observed() || (variant_.is_closed && !variable.is_private);
}

void Generator::site(const Node& node, State state, std::uint32_t role) {
  out_.add_site({nullptr, &node, role, state.scope, state.top, 0, out_.last_offset(), false});
}

// Looks through the macro calls that the layout may know about.
const Node& Generator::resolved(const Node& node) const {
  const Node* inner = &node;
  while (inner->kind == NodeKind::deferred && inner->number != 0 &&
         inner->number <= variant_.layout) {
    inner = inner->target;
  }
  return *inner;
}

// Whether evaluating the node leaves every variable as it is.
bool Generator::is_simple(const Node& node) const {
  // PaiLisp changes a slot only to start the slot's own loop again.
  if (is_pailisp_) return true;
  int budget = simplicity_budget;
  return is_simple(node, budget);
}

bool Generator::is_simple(const Node& node, int& budget) const {
  const Node& inner = resolved(node);
  switch (inner.kind) {
    case NodeKind::constant:
    case NodeKind::local:
    case NodeKind::captured:
    case NodeKind::free: return true;
    case NodeKind::closure:
    case NodeKind::choice:
    case NodeKind::conjunction:
    case NodeKind::negation:
    case NodeKind::primitive:
      return std::all_of(inner.operands.begin(), inner.operands.end(), [&](const Node* operand) {
        return --budget > 0 && (operand == nullptr || is_simple(*operand, budget));
      });
    default: return false;
  }
}

// The slot of a local variable whose value is in the frame itself.
std::optional<Slot> Generator::slot_of(const Node& node) const {
  if (node.kind != NodeKind::local && node.kind != NodeKind::variable) return std::nullopt;
  const Node* const variable = variable_of(node);
  if (is_in_cell(*variable)) return std::nullopt;
  return variable->slot;
}

}  // namespace fuda
