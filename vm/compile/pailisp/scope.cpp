#include "vm/compile/pailisp/scope.h"

#include <unordered_set>
#include <vector>

#include "vm/compile/pailisp/expander.h"
#include "vm/compile/pailisp/standard.h"
#include "vm/compile/pailisp/syntax_rules.h"
#include "vm/variables.h"

namespace fuda::pailisp {
namespace {

constinit std::atomic<std::int64_t> identifiers_made = 0;

// Unlike an identifier's address, this outlasts a collection.
Word key_of(Value name) {
  return (name.is<Identifier>() ? name.as<Identifier>().serial() : name).bits();
}

bool is_compound(Value value) { return value.is<Cons>() || value.is<Vector>(); }

std::span<Value> fields_of(Value compound) {
  if (compound.is<Cons>()) return {&compound.as<Cons>().fields().car, 2};
  return {&compound.as<Vector>().field(0), compound.as<Vector>().size()};
}

bool holds_identifier(Value datum) {
  std::unordered_set<Word> seen;
  std::vector<Value> waiting{datum};
  while (!waiting.empty()) {
    const Value value = waiting.back();
    waiting.pop_back();
    if (value.is<Identifier>()) return true;
    if (!is_compound(value) || !seen.insert(value.bits()).second) continue;
    for (const Value field : fields_of(value)) waiting.push_back(field);
  }
  return false;
}

bool is_standard_variable(Meaning meaning) {
  return meaning.is_global() && meaning.global()->is_system_variable;
}

}  // namespace

Identifier Identifier::make(Value name, const Scope& scope) {
  const Value fields[] = {name, scope.to_value(), symbol_of(name), Fixnum(++identifiers_made)};
  return holding(fields).as<Identifier>();
}

Scope& Identifier::scope() const {
  return *static_cast<Scope*>(Pinned::from_value(at(scope_field), Tag::object));
}

Value strip_identifiers(Value datum) {
  if (!is_compound(datum)) return datum.is<Identifier>() ? symbol_of(datum) : datum;
  if (!holds_identifier(datum)) return datum;
  std::unordered_map<Word, Value> copies;
  std::vector<Value*> waiting{&datum};
  while (!waiting.empty()) {
    Value& place = *waiting.back();
    waiting.pop_back();
    if (place.is<Identifier>()) place = symbol_of(place);
    if (!is_compound(place)) continue;
    const auto [known, is_new] = copies.try_emplace(place.bits());
    if (is_new) {
      const std::span<Value> fields = fields_of(place);
      known->second = place.is<Cons>() ? Value(cons(fields[0], fields[1])) : Vector::of(fields);
      for (Value& field : fields_of(known->second)) waiting.push_back(&field);
    }
    place = known->second;
  }
  return datum;
}

Meaning::Meaning(const Macro& macro) : value_(macro.to_value()) {}

Meaning::Meaning(const SyntaxForm& form)
    : value_(Character(static_cast<char32_t>(&form - syntax_forms().data()))) {}

Variable* Meaning::local() const {
  if (!value_.is<Fixnum>()) return nullptr;
  return const_cast<Variable*>(value_.as<Fixnum>().to_pointer<Variable>());
}

Macro* Meaning::macro() const {
  if (!value_.is<Object>()) return nullptr;
  return static_cast<Macro*>(Pinned::from_value(value_, Tag::object));
}

const SyntaxForm* Meaning::form() const {
  return value_.is<Character>() ? &syntax_forms()[value_.as<Character>().get()] : nullptr;
}

Binding* Scope::find(Value name) {
  const auto found = bindings_.find(key_of(name));
  return found != bindings_.end() ? &found->second : nullptr;
}

Binding& Scope::bind(Value name, Meaning meaning, Binding::State state) {
  changed();
  charge(2 * sizeof(Binding));
  return bindings_[key_of(name)] = {name, meaning, state};
}

Binding& Scope::resolve(Value name) {
  for (Scope* start = this;; name = name.as<Identifier>().name()) {
    for (Scope* scope = start; scope != nullptr; scope = scope->outer_) {
      if (Binding* const binding = scope->find(name)) return *binding;
    }
    if (!name.is<Identifier>()) return start->environment().introduce(name.as<Symbol>());
    start = &name.as<Identifier>().scope();
  }
}

void Scope::trace(gc::Visitor& visitor) {
  visitor.visit(outer_);
  for (auto& [key, binding] : bindings_) {
    visitor.visit(binding.name);
    visitor.visit(binding.copy);
    binding.meaning.trace(visitor);
  }
}

Binding& Environment::introduce(Symbol name) {
  if (view == View::system) {
    if (const auto meaning = make_standard_meaning(name)) return bind(name, *meaning);
  } else if (view != View::imports && is_standard_export(name)) {
    return bind(name, system_environment().resolve(name).meaning, Binding::State::imported);
  }
  return bind(name, Meaning(make_global(name)), Binding::State::mentioned);
}

void Environment::import(Symbol name, Meaning meaning) {
  // Code that has mentioned the name goes on to see a standard variable's value.
  Value own = marker::unbound;
  if (const Binding* const old = find(name); old != nullptr && is_standard_variable(meaning)) {
    if (old->meaning == meaning) own = old->copy;
    if (old->state == Binding::State::mentioned) {
      own = old->meaning.global();
      define_global(own.as<Symbol>(), meaning.global()->value);
    }
  }
  bind(name, meaning, Binding::State::imported).copy = own;
}

Symbol Environment::define(Value name) {
  Binding* old = name.is<Symbol>() ? &resolve(name) : find(name);
  if (old != nullptr && !old->meaning.is_global()) old = nullptr;
  const bool is_own = old != nullptr && (old->state != Binding::State::imported ||
                                         is_standard_variable(old->meaning));
  const Symbol variable = is_own ? global_of(*old) : make_global(symbol_of(name));
  // The definition's own expression may use what it replaces.
  if (old != nullptr && !is_own) define_global(variable, old->meaning.global()->value);
  bind(name, Meaning(variable));
  return variable;
}

bool is_same_binding(const Binding& a, const Binding& b) {
  const bool is_either_unbound =
      a.state == Binding::State::mentioned || b.state == Binding::State::mentioned;
  if (!is_either_unbound) return a.meaning == b.meaning;
  // A literal that one side has not imported still matches, unless the other has rebound it.
  const auto is_plain = [](const Binding& binding) {
    return binding.state == Binding::State::mentioned || binding.meaning.form() != nullptr ||
           is_standard_variable(binding.meaning);
  };
  return a.name == b.name && is_plain(a) && is_plain(b);
}

Symbol make_global(Symbol name) { return Symbol::make(name.name()); }

Symbol global_of(Binding& binding) {
  const Symbol variable = binding.meaning.global();
  if (binding.state != Binding::State::imported || !variable->is_system_variable) return variable;
  if (binding.copy == marker::unbound) {
    binding.copy = make_global(symbol_of(binding.name));
    define_global(binding.copy.as<Symbol>(), variable->value);
  }
  return binding.copy.as<Symbol>();
}

}  // namespace fuda::pailisp
