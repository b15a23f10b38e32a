// `selectq` and `match`, which become tests on a variable that holds the key.

#include "vm/compile/analyzer.h"
#include "vm/future.h"
#include "vm/names.h"

namespace fuda {
namespace {

Node* is_eq(Analyzer& a, Node* variable, Value datum) {
  return a.primitive(Op::JumpIfEq, symbols::eq,
                     {a.reference(variable), a.constant(touched(datum))});
}

Node* selectq_test(Analyzer& a, Node* key, Value pattern) {
  if (pattern == t()) return a.constant(t());
  if (!pattern.is<Cons>()) return is_eq(a, key, pattern);
  Nodes alternatives;
  for (const Value datum : parts(pattern)) {
    alternatives.insert(alternatives.end(), {is_eq(a, key, datum), nullptr});
  }
  return a.make(NodeKind::choice, alternatives);
}

// Takes the key apart into temporaries, which all the clauses share.
class Matcher {
 public:
  Matcher(Analyzer& analyzer, Node* key) : a_(analyzer), temporaries_{key} {}

  void add_clause(Value pattern, Value consequents, Nodes& choice) {
    const Analyzer::Nesting nesting(a_);
    tests_ = {a_.constant(t())};
    variables_.clear();
    used_ = 1;
    match(pattern, temporaries_[0]);
    choice.push_back(a_.make(NodeKind::conjunction, tests_));
    choice.push_back(a_.bind(NodeKind::let, variables_, [&] { return a_.body(consequents); }));
  }

  const Nodes& temporaries() const { return temporaries_; }

 private:
  static bool is_quotation(Cons pattern) {
    return pattern.car() == symbols::quote.get() && pattern.cdr().is<Cons>() &&
           pattern.cdr().as<Cons>().cdr() == nil();
  }

  void match(Value pattern, Node* subject, int depth = 0) {
    constexpr int max_depth = 1000;
    if (depth > max_depth) fail(Fault::argument_type, pattern, "the pattern is nested too deeply");
    for (; pattern.is<Cons>() && !is_quotation(pattern.as<Cons>());
         pattern = pattern.as<Cons>().cdr()) {
      tests_.push_back(a_.primitive(Op::JumpIfCons, symbols::consp, {a_.reference(subject)}));
      match(pattern.as<Cons>().car(), take(Op::Car, symbols::car, subject), depth + 1);
      subject = take(Op::Cdr, symbols::cdr, subject);
    }
    if (pattern.is<Cons>()) {
      tests_.push_back(is_eq(a_, subject, pattern.as<Cons>().cdr().as<Cons>().car()));
    } else if (!pattern.is<Symbol>() || pattern == nil()) {
      tests_.push_back(is_eq(a_, subject, pattern));
    } else if (pattern != t()) {  // t cannot be bound, but it matches anything as in `selectq`.
      variables_.push_back(a_.variable(pattern, a_.reference(subject)));
    }
  }

  Node* take(Op op, Symbol name, Node* subject) {
    if (used_ == temporaries_.size()) temporaries_.push_back(a_.temporary(a_.constant(nil())));
    Node* const part = temporaries_[used_++];
    Node* const field = a_.primitive(op, name, {a_.reference(subject)});
    tests_.push_back(a_.sequence({a_.assign(a_.reference(part), field), a_.constant(t())}));
    return part;
  }

  Analyzer& a_;
  Nodes temporaries_;
  std::size_t used_ = 0;
  Nodes tests_;
  Nodes variables_;
};

}  // namespace

Node* analyze_selectq(Analyzer& a, Value arguments) {
  Node* const key = a.temporary(a.form(parts(arguments, 1)[0]));
  Nodes choice;
  add_clauses(a, arguments.as<Cons>().cdr(), choice, [&](Value pattern, Value consequents) {
    choice.insert(choice.end(), {selectq_test(a, key, pattern), a.body(consequents)});
  });
  return a.make(NodeKind::let, {key, a.make(NodeKind::choice, choice)});
}

Node* analyze_match(Analyzer& a, Value arguments) {
  Matcher matcher(a, a.temporary(a.form(parts(arguments, 1)[0])));
  Nodes choice;
  add_clauses(a, arguments.as<Cons>().cdr(), choice, [&](Value pattern, Value consequents) {
    matcher.add_clause(pattern, consequents, choice);
  });
  Nodes operands = matcher.temporaries();
  operands.push_back(a.make(NodeKind::choice, choice));
  return a.make(NodeKind::lets, operands);
}

}  // namespace fuda
