#include "vm/interp/inspect.h"

#include "vm/compile/function.h"
#include "vm/continuation.h"

namespace fuda {
namespace {

Function& function_of(const Instruction* at) { return *at->site().code->unit->function; }

template <class T>
StackUse use_of(const Stack<T>& stack) {
  return {stack.size() * sizeof(T), stack.capacity() * sizeof(T)};
}

}  // namespace

Value FrameInfo::name() const { return function_of(at_).name(); }

Dialect FrameInfo::dialect() const { return function_of(at_).dialect(); }

bool FrameInfo::is_library() const { return function_of(at_).is_library(); }

bool FrameInfo::is_evaluated_form() const {
  return function_of(at_).source_kind() == Function::Source::form;
}

std::optional<SourcePosition> FrameInfo::position() const {
  if (is_library()) return std::nullopt;
  for (const Origin* origin = at_->site().node->origin; origin != nullptr; origin = origin->outer) {
    if (const auto position = position_of(origin->form)) return position;
  }
  // At a function's entry no form is being evaluated, so its parameter list or its body serves.
  Value rest = function_of(at_).source();
  for (int i = 0; i < 4 && rest.is<Cons>(); ++i, rest = rest.as<Cons>().cdr()) {
    if (const auto position = position_of(rest.as<Cons>().car())) return position;
  }
  return std::nullopt;
}

std::vector<FrameInfo::Call> FrameInfo::calls() const {
  std::vector<Call> calls;
  std::optional<SourcePosition> at;
  for (const Origin* origin = at_->site().node->origin; origin != nullptr; origin = origin->outer) {
    if (origin->form.is<Symbol>()) {
      calls.push_back({origin->form, std::exchange(at, std::nullopt)});
    } else if (!at && !is_library()) {
      at = position_of(origin->form);
    }
  }
  calls.push_back({name(), at ? at : position()});
  return calls;
}

std::vector<Value> FrameInfo::pending_operators() const {
  std::vector<Value> operators;
  if (dialect() == Dialect::pailisp) return operators;
  for (const Origin* origin = at_->site().node->origin; origin != nullptr; origin = origin->outer) {
    operators.push_back(origin->form.as<Cons>().car());
  }
  return operators;
}

std::vector<NamedValue> FrameInfo::variables() const {
  std::vector<NamedValue> variables;
  for (const Scope& scope : ScopeChain(at_->site())) {
    if (!scope.is_variable() || scope.node->is_private) continue;
    const Value content = slots_[scope.slot];
    variables.push_back(
        {scope.node->name(), scope.has_cell() ? content.as<Cell>().car() : content});
  }
  return variables;
}

void for_each_frame(const std::function<bool(const FrameInfo&)>& visit) {
  if (current_process == nullptr) return;
  for (Frame frame(*current_process); frame; frame = frame.caller()) {
    for (Value rest = saved_frames_of(frame); rest != nil();
         rest = rest.as<SavedFrame>().caller()) {
      if (!visit({rest.as<SavedFrame>().instruction(), rest.as<SavedFrame>().slots().data()}))
        return;
    }
    if (!visit({frame.at(), frame.slots()})) return;
  }
}

std::array<StackUse, 4> stack_use() {
  const Process& process = *current_process;
  return {use_of(process.arguments), use_of(process.bindings), use_of(process.functions),
          use_of(process.environment)};
}

}  // namespace fuda
