// Decides how each procedure is represented (Lambda::Shape), and puts each block in an order in
// which as few variables as can be are mentioned before they have a value.

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "vm/compile/pailisp/tree.h"

namespace fuda::pailisp {
namespace {

using Shape = Lambda::Shape;

// Passing more variables than this costs more than a closure does.
constexpr std::size_t most_lifted = 4;
// How many variables the search for them looks at before it gives up.
constexpr std::size_t lifting_budget = 100;
// A block with more procedures than this keeps them apart, lest loops nest without limit.
constexpr std::size_t most_nested_loops = 100;

// The variables whose values the procedure's code must have. Null if `budget` does not suffice.
std::optional<std::vector<Variable*>> needs_of(const Lambda& lambda, std::size_t budget) {
  std::vector<Variable*> needs;
  std::unordered_set<const Variable*> seen{lambda.self};
  std::vector<const Lambda*> waiting{&lambda};
  while (!waiting.empty()) {
    const Lambda& next = *waiting.back();
    waiting.pop_back();
    for (Variable* variable : next.free) {
      const Lambda* const procedure = variable->procedure;
      if (variable->constant != nullptr || !seen.insert(variable).second) continue;
      if (procedure != nullptr && procedure->shape == Shape::constant) continue;
      if (budget-- == 0) return std::nullopt;
      if (procedure == nullptr || procedure->shape == Shape::closure) {
        needs.push_back(variable);
      } else {
        waiting.push_back(procedure);
      }
    }
  }
  return needs;
}

class ClosureFinder {
 public:
  void run(Lambda& outermost) {
    visit_lambda(outermost);
    for (const std::vector<Lambda*>& group : groups_) {
      find_constants(group);
      find_lifted(group);
    }
    for (Lambda* lambda : lambdas_) {
      if (lambda->shape == Shape::loop || lambda->shape == Shape::constant) continue;
      lambda->needs = needs_of(*lambda, SIZE_MAX).value_or(std::vector<Variable*>());
      if (lambda->needs.empty() && lambda->self == nullptr) lambda->shape = Shape::constant;
    }
  }

 private:
  // A block that is being visited.
  struct OpenBlock {
    std::size_t current = 0;
    std::vector<std::vector<std::size_t>> mentions;  // For each operand, the variables in it.
  };

  struct Uses {
    std::size_t depth = 0;  // How many lambda expressions are around the variable's binding.
    OpenBlock* block = nullptr;
    std::size_t index = 0;
    bool escapes = false;
    // For each call, the procedure in whose tail it stands, or null.
    std::vector<const Lambda*> calls{};
  };

  struct OpenLambda {
    Lambda* lambda;
    std::unordered_set<const Variable*> free{};
  };

  void visit(Expr& expression, const Lambda* tail_of) {
    const Level level(expression.origin);
    const std::vector<Expr*>& operands = expression.operands;
    switch (expression.kind) {
      case ExprKind::lambda: return visit_lambda(*expression.lambda);
      case ExprKind::block: return visit_block(expression, tail_of);
      case ExprKind::call: return visit_call(expression, tail_of);
      case ExprKind::local:
      case ExprKind::set_local: mention(*expression.variable).escapes = true; break;
      default: break;
    }
    for (const Variable* variable : expression.variables) uses_[variable].depth = open_.size();
    const bool ends_in_tail = expression.kind == ExprKind::conjunction ||
                              (expression.kind == ExprKind::fork && expression.rule == Rule::all);
    for (std::size_t i = 0; i < operands.size(); ++i) {
      const bool is_tail =
          expression.kind == ExprKind::choice
              ? i % 2 == 1 || (i + 2 == operands.size() && operands[i + 1] == nullptr)
              : ends_in_tail && i + 1 == operands.size();
      if (operands[i] != nullptr) visit(*operands[i], is_tail ? tail_of : nullptr);
    }
  }

  Uses& mention(Variable& variable) {
    Uses& uses = uses_[&variable];
    if (uses.block != nullptr) uses.block->mentions[uses.block->current].push_back(uses.index);
    for (std::size_t i = open_.size(); i > uses.depth && open_[i - 1].free.insert(&variable).second;
         --i) {
      open_[i - 1].lambda->free.push_back(&variable);
    }
    return uses;
  }

  void visit_call(const Expr& call, const Lambda* tail_of) {
    std::span<Expr* const> rest = call.operands;
    Variable* const callee = rest[0]->kind == ExprKind::local ? rest[0]->variable : nullptr;
    if (callee != nullptr && callee->procedure != nullptr &&
        callee->procedure->takes_exactly(rest.size() - 1)) {
      mention(*callee).calls.push_back(tail_of);
      rest = rest.subspan(1);
    }
    for (Expr* operand : rest) visit(*operand, nullptr);
  }

  void visit_lambda(Lambda& lambda) {
    lambdas_.push_back(&lambda);
    open_.push_back({&lambda});
    for (const Variable* parameter : lambda.parameters) uses_[parameter].depth = open_.size();
    visit(*lambda.body, &lambda);
    open_.pop_back();
  }

  void visit_block(Expr& block, const Lambda* tail_of) {
    OpenBlock open{0, std::vector<std::vector<std::size_t>>(block.operands.size())};
    std::vector<Lambda*> procedures;
    for (std::size_t i = 0; i < block.variables.size(); ++i) {
      Variable* const variable = block.variables[i];
      if (variable == nullptr) continue;
      uses_[variable] = {open_.size(), &open, i};
      if (variable->is_boxed() || block.operands[i]->kind != ExprKind::lambda) continue;
      variable->procedure = procedures.emplace_back(block.operands[i]->lambda);
      variable->procedure->self = variable;
    }
    if (!procedures.empty()) groups_.push_back(procedures);
    for (; open.current < block.operands.size(); ++open.current) {
      visit(*block.operands[open.current],
            open.current == block.variables.size() ? tail_of : nullptr);
    }
    reorder(block, open);
    if (procedures.size() > most_nested_loops) return;
    std::for_each(procedures.rbegin(), procedures.rend(), [&](Lambda* one) { try_as_loop(*one); });
  }

  // Puts each procedure just before the first value that can reach it, and drops those that none
  // can. A variable that such a value can reach, and that comes later, is early.
  static void reorder(Expr& block, const OpenBlock& open) {
    const std::vector<Variable*> variables = std::exchange(block.variables, {});
    const std::vector<Expr*> operands = std::exchange(block.operands, {});
    const auto is_procedure = [&](std::size_t i) {
      return i < variables.size() && variables[i] != nullptr && variables[i]->procedure != nullptr;
    };
    std::vector<bool> is_placed(operands.size());
    const auto place = [&](std::size_t i) {
      is_placed[i] = true;
      block.operands.push_back(operands[i]);
      if (i < variables.size()) block.variables.push_back(variables[i]);
    };
    for (std::size_t i = 0; i < operands.size(); ++i) {
      if (is_procedure(i)) continue;
      for (std::vector<std::size_t> waiting = open.mentions[i]; !waiting.empty();) {
        const std::size_t j = waiting.back();
        waiting.pop_back();
        if (is_placed[j]) continue;
        if (is_procedure(j)) {
          place(j);
          waiting.insert(waiting.end(), open.mentions[j].begin(), open.mentions[j].end());
        } else {
          variables[j]->is_early = true;
        }
      }
      place(i);
      Variable* const variable = i < variables.size() ? variables[i] : nullptr;
      if (variable != nullptr && !variable->is_boxed() && operands[i]->kind == ExprKind::constant) {
        variable->constant = operands[i];
      }
    }
  }

  // A procedure that never calls itself stays one, so that backtraces show it.
  void try_as_loop(Lambda& lambda) {
    const Uses& uses = uses_[lambda.self];
    std::vector<const Lambda*> entries;
    for (const Lambda* tail_of : uses.calls) {
      // The tail of a loop is the tail of whatever its entry is the tail of.
      while (tail_of != nullptr && tail_of->shape == Shape::loop) tail_of = entered_from_[tail_of];
      if (tail_of != &lambda) entries.push_back(tail_of);
    }
    if (uses.escapes || entries.size() != 1 || uses.calls.size() == 1) return;
    lambda.shape = Shape::loop;
    entered_from_[&lambda] = entries[0];
  }

  // All the procedures of a block are taken to need nothing, until they prove to. Those of the
  // blocks around it have their shapes by now.
  static void find_constants(const std::vector<Lambda*>& group) {
    std::unordered_map<const Lambda*, std::vector<Lambda*>> users;
    for (const Lambda* lambda : group) users[lambda];
    std::vector<Lambda*> needy;
    for (Lambda* lambda : group) {
      if (lambda->shape != Shape::loop) lambda->shape = Shape::constant;
      for (const Variable* variable : lambda->free) {
        const Lambda* const other = variable->procedure;
        if (const auto sibling = users.find(other); sibling != users.end()) {
          sibling->second.push_back(lambda);
        } else if (variable->constant == nullptr &&
                   (other == nullptr || other->shape != Shape::constant)) {
          needy.push_back(lambda);
        }
      }
    }
    while (!needy.empty()) {
      Lambda* const lambda = needy.back();
      needy.pop_back();
      if (lambda->shape == Shape::constant) lambda->shape = Shape::closure;
      for (Lambda* user : std::exchange(users[lambda], {})) needy.push_back(user);
    }
  }

  void find_lifted(const std::vector<Lambda*>& group) {
    for (Lambda* lambda : group) {
      if (lambda->shape == Shape::closure && !uses_[lambda->self].escapes) {
        lambda->shape = Shape::lifted;
      }
    }
    for (bool has_changed = true; std::exchange(has_changed, false);) {
      for (Lambda* lambda : group) {
        if (lambda->shape != Shape::lifted) continue;
        const auto needs = needs_of(*lambda, lifting_budget);
        if (needs && needs->size() <= most_lifted) continue;
        lambda->shape = Shape::closure;
        has_changed = true;
      }
    }
  }

  std::unordered_map<const Variable*, Uses> uses_;
  std::unordered_map<const Lambda*, const Lambda*> entered_from_;
  std::vector<OpenLambda> open_;
  std::vector<Lambda*> lambdas_;
  std::vector<std::vector<Lambda*>> groups_;  // The procedures of each block, outer blocks first.
};

}  // namespace

void find_closures(Lambda& outermost) { ClosureFinder().run(outermost); }

}  // namespace fuda::pailisp
