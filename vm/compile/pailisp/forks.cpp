// The primitive syntax under the parallel constructs of lisp/pailisp/parallel.scm.

#include <algorithm>

#include "vm/compile/pailisp/expander.h"

namespace fuda::pailisp {
namespace {

constexpr std::pair<std::string_view, Rule> rule_names[] = {
    {"any", Rule::any},       {"every", Rule::every},   {"leftmost", Rule::leftmost},
    {"choice", Rule::choice}, {"future", Rule::future}, {"promise", Rule::promise},
};

// Evaluates the operands in parallel, and then what `use` makes of references to their values.
// Those that `is_kept` chooses come first, and cannot be stolen.
template <class IsKept, class Use>
Expr* with_values(Expander& x, std::span<Expr* const> operands, IsKept is_kept, Use use) {
  Expr* const fork = x.make(ExprKind::fork);
  fork->value = Fixnum(std::ranges::count_if(operands, is_kept));
  Exprs values(operands.size());
  for (const std::size_t i : kept_first(operands, is_kept)) {
    fork->operands.push_back(operands[i]);
    values[i] = x.reference(fork->variables.emplace_back(x.temporary()));
  }
  fork->operands.push_back(use(std::move(values)));
  return fork;
}

template <class IsKept>
Expr* parallel_application(Expander& x, const Exprs& operands, IsKept is_kept) {
  return with_values(x, std::span(operands).subspan(1), is_kept, [&](Exprs values) {
    values.insert(values.begin(), operands[0]);
    return x.application(std::move(values));
  });
}

}  // namespace

Expr* expand_fork(Expander& x, Forms parts) {
  const std::string_view kind = spelling_of(parts[0]);
  const Exprs operands = x.expressions(parts.subspan(1));
  const auto none = [](const Expr* /*operand*/) { return false; };
  if (kind == "call") return parallel_application(x, operands, none);
  if (kind == "begin") {
    return with_values(x, operands, none, [](const Exprs& values) { return values.back(); });
  }
  if (kind == "stealable") return x.make(ExprKind::stealable, operands);
  Expr* const fork = x.make(ExprKind::fork, operands);
  fork->rule =
      std::ranges::find(rule_names, kind, [](const auto& row) { return row.first; })->second;
  return fork;
}

Expr* call_with_stealable(Expander& x, const Exprs& operands) {
  const auto is_kept = [](const Expr* operand) { return operand->kind != ExprKind::stealable; };
  if (std::all_of(operands.begin() + 1, operands.end(), is_kept)) return nullptr;
  return parallel_application(x, operands, is_kept);
}

}  // namespace fuda::pailisp
