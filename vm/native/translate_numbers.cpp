// The translator: arithmetic and comparisons.
//
// A site that has met only fixnums, or always a flonum, is guessed to go on so. Any other tries
// both, and then calls its builtin.

#include <algorithm>

#include "vm/compile/function.h"
#include "vm/native/feedback.h"
#include "vm/native/translator.h"

namespace fuda::native {
namespace {

// The pattern for fixnums sets x, and gives whether it could. That of a test is its condition.
struct NumberForm {
  Op op;
  const char* on_fixnums;
  const char* on_reals;
};

constexpr NumberForm number_forms[] = {
    {Op::JumpIfEven, "!($0&4)", nullptr},
    {Op::JumpUnlessEven, "($0&4)!=0", nullptr},
    {Op::JumpIfSame, "$0==$1", "$0==$1"},
    {Op::JumpUnlessSame, "$0!=$1", "$0!=$1"},
    {Op::JumpIfLess, "(S)$0<(S)$1", "$0<$1"},
    {Op::JumpUnlessLess, "(S)$0>=(S)$1", "$0>=$1"},
    {Op::JumpIfGreater, "(S)$0>(S)$1", "$0>$1"},
    {Op::JumpUnlessGreater, "(S)$0<=(S)$1", "$0<=$1"},
    {Op::JumpIfFlonumLess, nullptr, "$0<$1"},
    {Op::JumpUnlessFlonumLess, nullptr, "$0>=$1"},
    {Op::JumpIfFlonumGreater, nullptr, "$0>$1"},
    {Op::JumpUnlessFlonumGreater, nullptr, "$0<=$1"},
    {Op::Add, "!__builtin_add_overflow((S)$0,(S)$1,&x)", "$0+$1"},
    {Op::Subtract, "!__builtin_sub_overflow((S)$0,(S)$1,&x)", "$0-$1"},
    {Op::Multiply, "!__builtin_mul_overflow((S)$0,(S)$1>>2,&x)", "$0*$1"},
    {Op::Quotient, "((S)$1>0 && (x=(S)$0/(S)$1*4,1))", nullptr},
    {Op::Remainder, "((S)$1>0 && (x=(S)$0%(S)$1,1))", nullptr},
    {Op::Modulo, "((S)$1>0 && (x=(S)$0%(S)$1, x+=x>>63&$1, 1))", nullptr},
    {Op::BitAnd, "(x=$0&$1,1)", nullptr},
    {Op::BitOr, "(x=$0|$1,1)", nullptr},
    {Op::BitXor, "(x=$0^$1,1)", nullptr},
    {Op::FlonumAdd, nullptr, "$0+$1"},
    {Op::FlonumSubtract, nullptr, "$0-$1"},
    {Op::FlonumMultiply, nullptr, "$0*$1"},
    {Op::FlonumDivide, nullptr, "$0/$1"},
};

// AddImmediate and SubtractImmediate borrow their rows.
static_assert(std::ranges::count_if(number_forms,
                                    [](const NumberForm& form) { return form.op >= Op::Add; }) ==
                  static_cast<int>(Op::FlonumDivide) - static_cast<int>(Op::Add) + 1 - 2,
              "each opcode from Add to FlonumDivide needs a row in number_forms");

// For a test, it is the form of what the builtin asks, since a NaN fails `<` and `>=` alike.
const NumberForm& number_form(const Instruction& at) {
  Op op = at.site().inverted ? opposite(at.op) : at.op;
  if (op == Op::AddImmediate) op = Op::Add;
  if (op == Op::SubtractImmediate) op = Op::Subtract;
  if (op >= Op::JumpIfSameImmediate && op <= Op::JumpUnlessGreaterImmediate) {
    op = static_cast<Op>(static_cast<int>(op) - static_cast<int>(Op::JumpIfSameImmediate) +
                         static_cast<int>(Op::JumpIfSame));
  }
  return *std::ranges::find(number_forms, op, &NumberForm::op);
}

// UtiLisp has no infinities and no NaN.
bool needs_finite_result(const Instruction& at) {
  return at.site().code->unit->function->dialect() == Dialect::utilisp;
}

}  // namespace

void Translator::arithmetic() {
  const NumberForm& form = number_form(at());
  const std::size_t first = is_test(at().op) ? 0 : 1;
  const Slot a = operand(first);
  const Slot b = info(at().op).kinds[first + 1] == Operand::Target ? a : operand(first + 1);
  const Met met = load_shared(at().site().met);
  const bool takes_both = at().site().node->takes_flonums;
  const char* const reals = takes_both || form.on_fixnums == nullptr ? form.on_reals : nullptr;
  const bool is_a_real = facts_[a].is(type::flonum);
  const bool is_b_real = facts_[b].is(type::flonum);
  const bool are_fixnums = facts_[a].is(type::fixnum) && facts_[b].is(type::fixnum);
  if (is_generic(met) &&
      !(is_a_real && is_b_real && reals != nullptr && !needs_finite_result(at()))) {
    return on_anything(form.on_fixnums, reals, a, b);
  }
  const bool expects_reals = is_a_real || is_b_real || ((met & met::flonums) != 0 && !are_fixnums);
  if (form.on_fixnums == nullptr || (reals != nullptr && expects_reals)) {
    return on_reals(reals, a, b);
  }
  on_fixnums(form.on_fixnums, a, b);
}

void Translator::on_fixnums(const char* pattern, Slot a, Slot b) {
  const Site& site = at().site();
  require(a, type::fixnum, &site);
  require(b, type::fixnum, &site);
  const Term terms[] = {word(a), word(b)};
  if (is_test(at().op)) return branch(pattern, terms, !site.inverted, {});
  out_("if (RARE(!");
  out_(pattern, terms);
  out_(")) goto $0;\n", {exit(&site)});
  out_("s$0=x;\n", {operand(0)});
  define(operand(0), type::fixnum);
}

// A fixnum's conversion goes to the C variable.
Term Translator::as_real(Slot slot, bool may_be_fixnum, const char* variable) {
  if (!may_be_fixnum || facts_[slot].is(type::flonum)) {
    require(slot, type::flonum, &at().site());
    return real(slot);
  }
  touch(slot);
  const Term converted(variable, Term::no_number);
  leave_if("!CONVERT($0,$1)", {converted, word(slot)}, &at().site());
  return converted;
}

void Translator::on_reals(const char* pattern, Slot a, Slot b) {
  const Site& site = at().site();
  const auto converts = [&](Slot slot, Met side) {
    return site.node->takes_flonums && !facts_[slot].is(type::flonum) &&
           (!facts_[slot].may_be(type::flonum) || (load_shared(site.met) & side) != 0);
  };
  const bool converts_a = converts(a, met::left_fixnum);
  const bool converts_b = converts(b, met::right_fixnum);
  const Term terms[] = {as_real(a, converts_a, "p"), as_real(b, converts_b, "q")};
  if (converts_a && converts_b) leave_if("IS_FIXNUM($0|$1)", {word(a), word(b)}, &site);
  if (converts_b && at().op == Op::FlonumDivide) leave_if("$0==0", {word(b)}, &site);
  if (is_test(at().op)) return branch(pattern, terms, !site.inverted, {});
  out_("p=");
  out_(pattern, terms);
  out_("; ");
  if (needs_finite_result(at())) leave_if("!IS_FINITE(p)", {});
  out_("d$0=p;\n", {operand(0)});
  define_real(operand(0));
}

void Translator::on_anything(const char* on_fixnums, const char* on_reals, Slot a, Slot b) {
  const bool gives_truth = is_test(at().op);
  touch(a);
  touch(b);
  const Term words[] = {word(a), word(b)};
  out_("if (!(IS_FIXNUM($0|$1) ? ", words);
  out_(gives_truth && on_fixnums != nullptr ? "(x=" : "(");
  out_(on_fixnums != nullptr ? on_fixnums : "0", words);
  out_(gives_truth && on_fixnums != nullptr ? ",1) : " : ") : ");
  if (on_reals != nullptr) {
    const Term reals[] = {{"p", Term::no_number}, {"q", Term::no_number}};
    out_(at().site().node->takes_flonums ? "CONVERT(p,$0) && CONVERT(q,$1) && "
                                         : "UNBOX(p,$0) && UNBOX(q,$1) && ",
         words);
    out_(gives_truth ? "(x=" : "(p=");
    out_(on_reals, reals);
    out_(gives_truth ? ",1))) " : ",IS_FINITE(p)) && (x=BOX(p),1))) ");
  } else {
    out_("0)) ");
  }
  fall_back(words);
}

// Writes a statement that has the instruction's builtin set x, and then does what x says.
void Translator::fall_back(std::span<const Term> inputs) {
  const Site& site = at().site();
  out_("{ PASS(0,$0); ", {translation_.constant(site.node->value)});
  for (std::size_t i = 0; i < site.node->number; ++i) out_("PASS($0,$1); ", {i + 1, inputs[i]});
  out_("x=TAKE(APPLY_BUILTIN($0)); ", {site.node->number});
  leave_if("x==LEFT", {});
  room_ = 0;
  if (is_test(at().op)) {
    out_("x=x!=NIL && x!=FALSE; }\n");
    return branch("x", {}, !site.inverted, {});
  }
  out_("} s$0=x;\n", {operand(0)});
  define(operand(0), type::any);
}

}  // namespace fuda::native
