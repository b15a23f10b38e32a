// Data on its way between Scheme and UtiLisp. docs/pailisp.md has the table of what changes.

#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "builtins/pailisp/primitive.h"

namespace fuda {
namespace {

using AtomRule = Value (*)(Value atom);

Value atom_for_utilisp(Value atom) {
  if (atom == constants::true_value) return t();
  if (atom == constants::false_value || atom == constants::unspecified) return nil();
  if (atom.is<Symbol>() && atom == scheme_symbol("nil")) return nil();
  if (atom.is<Character>()) return Fixnum(atom.as<Character>().get());
  return atom.is<Text>() ? String::make(atom.as<Text>().to_utf8()) : atom;
}

Value atom_for_pailisp(Value atom) {
  return atom.is<String>() ? Text::from_utf8(atom.as<String>().view()) : atom;
}

bool is_container(Value value) { return value.is<Cons>() || value.is<Vector>(); }

template <class Visit>
void for_each_part(Value container, Visit visit) {
  if (container.is<Vector>()) {
    for (const Value part : container.as<Vector>().elements()) visit(part);
  } else {
    visit(container.as<Cons>().car());
    visit(container.as<Cons>().cdr());
  }
}

bool has_atom_to_change(Value container, AtomRule rule) {
  std::unordered_set<Word> seen{container.bits()};
  std::vector<Value> waiting{container};
  bool changes = false;
  while (!waiting.empty() && !changes) {
    const Value next = waiting.back();
    waiting.pop_back();
    for_each_part(next, [&](Value part) {
      if (!is_container(part)) {
        changes = changes || rule(part) != part;
      } else if (seen.insert(part.bits()).second) {
        waiting.push_back(part);
      }
    });
  }
  return changes;
}

// A copy that has the sharing and the cycles of the original.
class CrossingCopy {
 public:
  explicit CrossingCopy(AtomRule rule) : rule_(rule) {}

  Value of(Value container) {
    const Value result = start(container);
    while (!unfinished_.empty()) {
      const Value copy = unfinished_.back();
      unfinished_.pop_back();
      finish(copy);
    }
    return result;
  }

 private:
  // An unfinished copy still holds the parts of the original.
  Value start(Value value) {
    if (!is_container(value)) return rule_(value);
    const auto [entry, is_new] = copies_.try_emplace(value.bits());
    if (is_new) {
      entry->second = value.is<Cons>() ? Value(cons(value.as<Cons>().car(), value.as<Cons>().cdr()))
                                       : Vector::of(value.as<Vector>().elements());
      unfinished_.push_back(entry->second);
    }
    return entry->second;
  }

  void finish(Value copy) {
    if (copy.is<Cons>()) {
      copy.as<Cons>().set_car(start(copy.as<Cons>().car()));
      copy.as<Cons>().set_cdr(start(copy.as<Cons>().cdr()));
      return;
    }
    const auto vector = copy.as<Vector>();
    for (std::size_t i = 0; i < vector.size(); ++i) vector.set(i, start(vector.at(i)));
  }

  AtomRule rule_;
  std::unordered_map<Word, Value> copies_;
  std::vector<Value> unfinished_;
};

Value cross(Value value, AtomRule rule) {
  resolved(value, Reach::data);
  if (!is_container(value)) return rule(value);
  return has_atom_to_change(value, rule) ? CrossingCopy(rule).of(value) : value;
}

}  // namespace

BUILTIN("%data-for-utilisp", "(%data-for-utilisp x)", "Scheme's data as UtiLisp gets it.",
        [](Value x) { return cross(x, atom_for_utilisp); });
BUILTIN("%data-for-pailisp", "(%data-for-pailisp x)", "UtiLisp's data as Scheme gets it.",
        [](Value x) { return cross(x, atom_for_pailisp); });

BUILTIN("pailisp-boolean", "(pailisp-boolean x)", "Scheme's #f if x is nil, and otherwise its #t.",
        [](Value x) { return constants::truth(x != nil()); });

}  // namespace fuda
