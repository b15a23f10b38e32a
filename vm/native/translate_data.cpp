// The translator: variables, tests of type and sameness, and operations on data.

#include <algorithm>

#include "vm/compile/function.h"
#include "vm/compile/pailisp/scope.h"
#include "vm/interp/touching.h"
#include "vm/native/feedback.h"
#include "vm/native/translator.h"

namespace fuda::native {
namespace {

// In the patterns, $0 to $2 are the instruction's operands, and $3 tells whether the one that is
// stored may be in the nursery.
struct DataForm {
  Op op;
  std::array<Types, max_operands> needs;  // Zero for anything.
  const char* fails;
  const char* action;
  Types result = type::any;
  std::size_t stored = 0;
};

constexpr const char* outside_vector = "$2>=SIZE($1)";
constexpr const char* outside_bytes = "$2>=LENGTH($1)*4";

constexpr DataForm data_forms[] = {
    {Op::StoreGlobal,
     {},
     "DEFINITION($1)!=UNBOUND || GLOBAL($1)==UNBOUND",
     "STORE(GLOBAL($1),$0,$3)"},
    {Op::Bind, {}, "!CAN_BIND($1)", "$0=BIND($1,$0)", type::cons},
    {Op::Enclose, {}, nullptr, "$0=CONS($0,0)", type::cons},
    {Op::Unbind, {}, nullptr, "for (x=0; x<$0; ++x) unbind()"},
    {Op::LoadCell, {}, "(x=CAR($1))==UNBOUND", "$0=x"},
    {Op::StoreCell, {}, nullptr, "STORE(CAR($1),$0,$3)"},
    {Op::Recapture, {}, nullptr, "CAPTURED($0,$2)=$1"},
    // The entry is filled in when the frame is written out.
    {Op::PushCatch,
     {},
     "PROCESS(CATCHES_TOP)==PROCESS(CATCHES_END)",
     "PROCESS(CATCHES_TOP)+=CATCH_BYTES"},
    {Op::PopCatch, {}, nullptr, "PROCESS(CATCHES_TOP)-=CATCH_BYTES"},
    {Op::Fork, {}, nullptr, "$0=PROCESS(DYNAMIC_STATE)"},
    {Op::Car, {0, type::cons}, nullptr, "$0=CAR($1)"},
    {Op::Cdr, {0, type::cons}, nullptr, "$0=CDR($1)"},
    {Op::Cons, {}, nullptr, "$0=CONS($1,$2)", type::cons},
    {Op::Singleton, {}, nullptr, "$0=CONS($1,NIL)", type::cons},
    {Op::Collect, {}, nullptr, "x=CONS($1,NIL); COLLECT($2,x); $0=x", type::cons},
    {Op::SetCar, {type::cons}, nullptr, "alter(); STORE(CAR($0),$1,$3)", 0, 1},
    {Op::SetCdr, {type::cons}, nullptr, "alter(); STORE(CDR($0),$1,$3)", 0, 1},
    {Op::VectorLength, {0, type::vector}, nullptr, "$0=SIZE($1)", type::fixnum},
    {Op::VectorRef, {0, type::vector, type::fixnum}, outside_vector, "$0=FIELD($1,$2)"},
    {Op::VectorSet,
     {type::vector, type::fixnum},
     "$1>=SIZE($0)",
     "STORE(FIELD($0,$1),$2,$3)",
     0,
     2},
    {Op::StringRef,
     {0, type::string, type::fixnum},
     outside_bytes,
     "$0=BYTE($1,$2)*4",
     type::fixnum},
    {Op::TextLength, {0, type::text}, nullptr, "$0=LENGTH($1)", type::fixnum},
    {Op::TextRef,
     {0, type::text, type::fixnum},
     "$2>=LENGTH($1)",
     "$0=(W)CODE($1,$2)<<8|15",
     type::character},
    {Op::CharacterCode, {0, type::character}, nullptr, "$0=$1>>8<<2", type::fixnum},
    {Op::ByteRef,
     {0, type::bytevector, type::fixnum},
     outside_bytes,
     "$0=BYTE($1,$2)*4",
     type::fixnum},
    {Op::ByteSet,
     {type::bytevector, type::fixnum, type::fixnum},
     "$1>=LENGTH($0)*4 || $2>255*4",
     "BYTE($0,$1)=$2>>2"},
    {Op::FieldRef, {}, nullptr, "$0=FIELD($1,$2)"},
    {Op::FieldSet, {}, nullptr, "STORE(FIELD($0,$2),$1,$3)", 0, 1},
};

constexpr std::pair<Op, Types> type_tests[] = {
    {Op::JumpIfNil, type::nil},
    {Op::JumpIfFalse, type::false_value},
    {Op::JumpIfCons, type::cons},
    {Op::JumpIfSymbol, type::symbol},
    {Op::JumpIfFixnum, type::fixnum},
    {Op::JumpIfVector, type::vector},
    {Op::JumpIfSchemeSymbol, type::name},
    {Op::JumpIfCharacter, type::character},
    {Op::JumpIfProcedure, type::procedure},
};

Op positive(Op test) { return is_negated_test(test) ? opposite(test) : test; }

bool may_be_young(const Fact& fact) { return !fact.is(type::immediate | type::symbol); }

}  // namespace

void Translator::operation() {
  const Op op = at().op;
  const DataForm* const form = std::ranges::find(data_forms, op, &DataForm::op);
  if (form == std::end(data_forms)) return leave_here();
  if (op == Op::StringRef && is_generic(load_shared(at().site().met))) {
    const Term inputs[] = {word(operand(1)), word(operand(2))};
    return fall_back(inputs);
  }
  const OpInfo& row = info(op);
  const bool binds = op == Op::Bind || op == Op::Enclose;
  const Site* const guess = has_feedback(op) ? &at().site() : nullptr;
  std::array<Term, max_operands + 1> terms;
  for (std::size_t i = 0; i < row.count; ++i) {
    if (row.kinds[i] == Operand::Count) {
      terms[i] = at().field<std::uint32_t>(row.offsets[i]);
      continue;
    }
    const Slot slot = operand(i);
    if (looks_at_any_value(op) && needs_operand(op, i)) touch(slot);
    if (form->needs[i] == type::cons) require_cons(slot);
    if (form->needs[i] != 0) require(slot, form->needs[i], guess);
    terms[i] = row.kinds[i] == Operand::Out && !binds ? Term("s", slot) : word(slot);
    if (i == form->stored) terms.back() = may_be_young(facts_[slot]);
  }
  if (form->result == type::cons) take_room(cons_bytes);
  if (form->fails != nullptr) leave_if(form->fails, {terms[0], terms[1], terms[2]}, guess);
  out_(form->action, terms);
  out_(";\n");
  if (row.has(Operand::Out)) define(operand(0), form->result);
}

void Translator::free_variable() {
  const Symbol symbol = at().operand<Op::LoadFree, 1>().as<Symbol>();
  const Slot slot = operand(0);
  // A variable of PaiLisp that nothing assigns to is a constant until it is defined again.
  if (const Value value = load_shared(symbol->value);
      outline().code.unit->function->dialect() == Dialect::pailisp && at().op == Op::LoadFree &&
      !pailisp::is_ever_assigned(symbol) && value != marker::unbound) {
    translation_.note_global(symbol);
    return load_computed(slot, value, symbol, 0);
  }
  const Term name = translation_.constant(symbol);
  const bool is_global = load_shared(symbol->binding) == SymbolRecord::never_bound;
  if (!is_global) {
    leave_if("!HAS_CELLS($0)", {name});
  } else if (outline().code.unit->function->dialect() == Dialect::utilisp) {
    translation_.note_global(symbol);
  }
  if (at().op == Op::StoreFree) {
    return out_(is_global ? "STORE(GLOBAL($0),$1,$2);\n" : "STORE(LOCATION($0),$1,$2);\n",
                {name, word(slot), may_be_young(facts_[slot])});
  }
  leave_if(is_global ? "(x=GLOBAL($0))==UNBOUND" : "(x=LOCATION($0))==UNBOUND", {name});
  out_("s$0=x;\n", {slot});
  define(slot, type::any);
}

void Translator::make_closure() {
  const Slot base = operand(0);
  const std::uint32_t count = at().argument_count();
  const Value function = at().operand<Op::MakeClosure, 2>();
  for (Slot i = 0; i < count; ++i) word(base + i);
  take_room(Closure::bytes(count));
  out_("AT(top,0)=HEADER(CLOSURE,$0); AT(top,8)=$1; ",
       {count + 1, translation_.constant(function)});
  for (Slot i = 0; i < count; ++i) out_("CAPTURED(top+5,$0)=s$1; ", {i, base + i});
  out_("s$0=top+5; top+=$1;\n", {base, Closure::bytes(count)});
  Fact& closure = define(base, type::procedure);
  closure.known = Fact::Known::closure_of;
  closure.constant = function;
}

void Translator::load_captured() {
  const std::uint32_t number = at().operand<Op::LoadCaptured, 1>();
  const Fact closure = facts_[active_->first];
  if (closure.known == Fact::Known::value && closure.constant.is<Closure>()) {
    return load_computed(operand(0), closure.constant.as<Closure>().captured(number),
                         closure.constant, number);
  }
  out_("s$0=CAPTURED(s$1,$2);\n", {operand(0), active_->first, number});
  define(operand(0), type::any);
}

void Translator::fetch() {
  const Slot slot = operand(0);
  out_("s$0=DEFINITION($1); ", {slot, word(operand(1))});
  define(slot, type::any);
  branch("$0==UNBOUND", std::array{word(slot)}, true, {});
}

void Translator::test() {
  const Op op = positive(at().op);
  const bool when = op == at().op;
  const Slot a = operand(0);
  if (must_touch(at())) touch(a);
  if (const auto* const row = std::ranges::find(type_tests, op, &std::pair<Op, Types>::first);
      row != std::end(type_tests)) {
    const Types types = row->second;
    if (facts_[a].is(types) || !facts_[a].may_be(types)) return decide(facts_[a].is(types) == when);
    return branch(test_for(types), std::array{word(a)}, when, {a, types, true});
  }
  if (op == Op::JumpIfNumber) {
    return branch("IS_FIXNUM($0) || IS_FLONUM($0) || IS_BIGNUM($0)", std::array{word(a)}, when, {});
  }
  const Slot b = operand(1);
  touch(b);
  if (op == Op::JumpIfKind) {
    const bool is_text = facts_[b].constant == Fixnum(static_cast<int>(Kind::text));
    return branch("IS($0,$1>>2)", std::array{word(a), word(b)}, when,
                  {a, is_text ? type::text : type::any, is_text});
  }
  if (op == Op::JumpIfRecordOf) {
    return branch(
        facts_[a].is(type::record) ? "FIELD($0,0)==$1" : "IS($0,RECORD) && FIELD($0,0)==$1",
        std::array{word(a), word(b)}, when, {a, type::record, false});
  }
  if (op == Op::JumpIfSameCharacter) {
    require(a, type::character);
    require(b, type::character);
  }
  test_sameness(op, a, b);
}

void Translator::test_sameness(Op op, Slot a, Slot b) {
  const bool when = op == at().op;
  const Fact first = facts_[a];
  const Fact second = facts_[b];
  constexpr Types unique = type::immediate | type::symbol;
  const bool is_eq =
      (op != Op::JumpIfEqv && op != Op::JumpIfEqual) || first.is(unique) || second.is(unique);
  if (is_eq && !first.may_be(second.types)) return decide(!when);
  if (is_eq && first.known == Fact::Known::value && second.known == Fact::Known::value) {
    return decide((first.constant == second.constant) == when);
  }
  const Term terms[] = {word(a), word(b)};
  if (is_eq) return branch("$0==$1", terms, when, {});
  out_(op == Op::JumpIfEqv ? "if (!(x=$0==$1) && (IS_OBJECT($0) ? IS_OBJECT($1) : IS_SMALL($0))) "
                           : "if (!(x=$0==$1) && !IS_UNIQUE($0) && !IS_UNIQUE($1)) ",
       terms);
  fall_back(terms);
}

// For a test whose outcome is known.
void Translator::decide(bool jumps) {
  if (jumps) jump(*active_, outline().target(index()).value_or(outline().size()));
}

}  // namespace fuda::native
