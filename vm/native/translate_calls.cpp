// The translator: calls, and callees in line.

#include <algorithm>

#include "vm/compile/function.h"
#include "vm/native/runtime.h"
#include "vm/native/translator.h"

namespace fuda::native {
namespace {

// The most instructions of a callee that is put in line: any, one that is given a known procedure
// to call, and one that is its own caller. The last is for all those of one routine together.
constexpr std::size_t small_callee = 20;
constexpr std::size_t higher_order_callee = 70;
constexpr std::size_t recursive_callee = 16;
constexpr std::size_t most_inlined = 150;
constexpr int deepest_inlining = 4;

// The code that a call of the value runs now, if it is known and may be translated.
const Code* code_of(const Fact& callee) {
  if (callee.known == Fact::Known::nothing || !callee.constant.is<Procedure>()) return nullptr;
  if (as_builtin(callee.constant) != nullptr) return nullptr;
  const Code* const code =
      static_cast<Function*>(callee.constant.as<Procedure>().get())->code_if_any();
  return code != nullptr && can_translate(*code) ? code : nullptr;
}

}  // namespace

void Translator::call() {
  const Op op = at().op;
  const Slot base = operand(0);
  const std::uint32_t count = at().argument_count();
  if (!reads_base(at())) {
    // The code is retired when the name is redefined.
    const Value named = at().site().node->value;
    load(base, named.is<Symbol>() ? load_shared(named.as<Symbol>()->procedure) : named);
  }
  if (count > most_passed || facts_[base].constant == marker::unbound) return leave_here();
  if (op == Op::Apply || op == Op::TailApply) {
    makes_calls_ = true;
    pass_arguments(word(base), base, count);
    out_("x=TAKE(APPLY($0));\n", {outline().code.unit->function->dialect() == Dialect::utilisp});
    return finish_call(base);
  }
  Fact callee = facts_[base];
  if (info(op).has(Operand::Entry) && reads_base(at())) {
    callee.known = Fact::Known::closure_of;
    callee.constant = at().site().node->value;
  }
  if (const Code* const code = code_of(callee); code != nullptr && call_known(*code, base, count)) {
    return;
  }
  if (op == Op::CallValue) out_("$0=RESOLVED($0); ", {word(base)});
  define(base, type::any);
  call_through("routine_for($0,$1,$2)", word(base), base, count);
}

// Gives false, having written nothing, if the call has to look at its callee.
bool Translator::call_known(const Code& code, Slot base, std::uint32_t count) {
  const Arity arity = code.unit->arity;
  const auto parameters = static_cast<std::uint32_t>(code.unit->parameters.size());
  const std::uint32_t given = std::min(count, parameters);
  if (!arity.accepts(count) || given > most_arguments) return false;
  const std::uint32_t entry = given - arity.min;
  if (!is_warm(*code.at(code.entries[entry]))) return false;
  const bool has_rest = arity.max == Arity::unlimited && count >= parameters;
  // A call that may have to be made again by the interpreter must keep its arguments as they are.
  if (has_rest && !translation_.routine_for(code, entry)) return false;
  if (has_rest) gather_rest(base + parameters, base + count + 1);
  if (Activation* const callee = plan_inlining(code, base, given)) {
    call_in_line(*callee, entry, base, given);
  }
  if (is_reachable_) call_routine(code, entry, base, given);
  return true;
}

void Translator::gather_rest(Slot first, Slot end) {
  for (Slot slot = first; slot < end; ++slot) word(slot);
  take_room((end - first) * cons_bytes);
  out_("x=NIL; ");
  for (Slot slot = end; slot-- > first;) out_("x=CONS(s$0,x); ", {slot});
  out_("s$0=x;\n", {first});
  define(first, type::cons);
}

Translator::Activation* Translator::plan_inlining(const Code& code, Slot base,
                                                  std::uint32_t count) {
  const auto [plan, is_new] = active_->callees.try_emplace({index(), &code});
  if (!is_new || base + code.frame_slots + spare_slots > most_slots) return plan->second;
  int depth = 0;
  int recursions = 0;
  for (const Activation* each = active_; each != nullptr; each = each->host, ++depth) {
    if (&each->outline->code == &code) ++recursions;
  }
  const bool is_higher_order = std::ranges::any_of(std::span(facts_).subspan(base + 1, count),
                                                   [](const Fact& f) { return code_of(f); });
  const std::size_t most = recursions > 1    ? 0
                           : recursions == 1 ? recursive_callee
                           : is_higher_order ? higher_order_callee
                                             : small_callee;
  const Outline& shape = translation_.outline(code);
  const bool is_tail = is_tail_call(at().op);
  const bool is_whole = shape.size() <= most && depth <= deepest_inlining &&
                        inlined_instructions_ + shape.size() <= most_inlined;
  if (!is_whole && (shape.preface().empty() || is_tail || counts_every_poll_)) return nullptr;
  if (is_whole) inlined_instructions_ += shape.size();
  Activation& callee = make_activation(shape);
  callee.host = active_;
  callee.is_preface = !is_whole;
  callee.below = active_->below;
  callee.first = is_tail ? active_->first : base;
  callee.caller = is_tail ? active_->caller : active_;
  callee.call = is_tail ? active_->call : index();
  if (!is_tail) callee.below.push_back({&at(), active_->first, outline().code.frame_slots});
  return plan->second = &callee;
}

// After a preface, what remains reachable is the call itself.
void Translator::call_in_line(Activation& callee, std::uint32_t entry, Slot base,
                              std::uint32_t count) {
  translation_.note_inlined(callee.outline->code, entry);
  for (Slot slot = active_->first; slot < base; ++slot) {
    if (!outline().live(index())[slot - active_->first]) facts_[slot] = Fact();
  }
  for (Slot i = 0; i <= count; ++i) copy(callee.first + i, base + i);
  callee.cursor = 0;
  jump(callee, callee.outline->entry(entry));
  walk(callee);
  facts_.resize(active_->first + outline().code.frame_slots + spare_slots);
  is_reachable_ = is_reachable_ && callee.is_preface;
}

void Translator::call_routine(const Code& code, std::uint32_t entry, Slot base,
                              std::uint32_t count) {
  const std::optional<std::size_t> routine = translation_.routine_for(code, entry);
  if (!routine) {
    const Term function = translation_.constant(Procedure::of(*code.unit->function));
    return call_through("ROUTINE_OF($0,$1)", function, base, count);
  }
  makes_calls_ = true;
  for (Slot i = 0; i <= count; ++i) word(base + i);
  out_(is_last_call() ? "return (f$0(top" : "x=TAKE(f$0(top", {*routine});
  write_arguments(base, count);
  out_(code.unit->closure != nullptr ? ",s$0));\n" : "));\n", {base});
  if (is_last_call()) {
    is_reachable_ = false;
  } else {
    finish_call(base);
  }
}

// `routine` finds the address, if there is one, from the callee, the count and whether the call is
// the last.
void Translator::call_through(const char* routine, Term callee, Slot base, std::uint32_t count) {
  makes_calls_ = true;
  for (Slot i = 0; i <= count; ++i) word(base + i);
  if (count < std::tuple_size_v<decltype(Function::native_entries)>) {
    out_("if (!RARE(!(x=");
    out_(routine, {callee, count, is_last_call()});
    out_(is_last_call() ? "))) return (((R(*)(W,W" : "))) x=TAKE(((R(*)(W,W");
    for (Slot i = 0; i < count; ++i) out_(",W");
    out_("))x)(top");
    write_arguments(base, count);
    out_(",s$0));\nelse ", {base});
  }
  out_("{ ");
  pass_arguments(word(base), base, count);
  out_("x=TAKE(CALL_VALUE($0,$1)); }\n", {count, at().op == Op::CallValue});
  finish_call(base);
}

void Translator::write_arguments(Slot base, std::uint32_t count) {
  for (Slot i = 1; i <= count; ++i) out_(",s$0", {base + i});
}

void Translator::pass_arguments(Term callee, Slot base, std::uint32_t count) {
  out_("PASS(0,$0); ", {callee});
  for (Slot i = 1; i <= count; ++i) out_("PASS($0,$1); ", {i, word(base + i)});
}

// The call's value is in x.
void Translator::finish_call(Slot base, Types result) {
  out_("if (RARE(x==LEFT)) goto $1;\ns$0=x;\n", {base, exit_at(index(), base, nullptr)});
  define(base, result);
  room_ = 0;
}

}  // namespace fuda::native
