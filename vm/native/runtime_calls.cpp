// The calls that native code cannot make by itself: of builtins, and of what has no routine at
// hand.

#include <optional>

#include "vm/compile/function_cache.h"
#include "vm/lists.h"
#include "vm/native/builtins.h"
#include "vm/native/crossing.h"

namespace fuda::native {
namespace {

Result decline(std::size_t count) {
  departure->call.assign(scratch.call, scratch.call + 1 + count);
  return {left, top()};
}

Builtin& builtin_to_call() {
  return *static_cast<Builtin*>(scratch.call[0].as<Procedure>().record());
}

[[gnu::cold, gnu::noinline]] Result decline_indirect_call(const Value* call, std::uint32_t count) {
  current_process->indirect_builtin = as_builtin(call[0]);
  current_process->indirect_count = count;
  departure->call.assign(call, call + 1 + count);
  return {left, top()};
}

// `call` has the builtin and its arguments.
[[gnu::always_inline]] inline Result call_builtin_value(const Value* call, std::uint32_t count) {
  const auto& builtin = *static_cast<Builtin*>(call[0].as<Procedure>().record());
  const Word value = guarded([&] { return builtin.call(call + 1, count); });
  return value == left ? decline_indirect_call(call, count) : Result{value, top()};
}

// With these among its entries, a builtin is called through a value just as a function is.
template <std::size_t... Number>
Result builtin_routine(Word old_top, Argument<Number>... arguments, Word builtin) noexcept {
  set_top(old_top);
  const Value call[] = {Value::from_bits(builtin), Value::from_bits(arguments)...};
  return call_builtin_value(call, sizeof...(Number));
}

void link_builtin(Builtin& builtin, std::uint32_t count) {
  static const std::array routines{
      reinterpret_cast<const void*>(builtin_routine<>),
      reinterpret_cast<const void*>(builtin_routine<0>),
      reinterpret_cast<const void*>(builtin_routine<0, 1>),
      reinterpret_cast<const void*>(builtin_routine<0, 1, 2>),
  };
  if (count < routines.size() && load_shared(builtin.native_entries[count]) == nullptr) {
    store_shared(builtin.native_entries[count], routines[count]);
  }
}

[[gnu::always_inline]] inline ProcedureRecord* callee_for(Value designator, bool takes_names) {
  if (takes_names && designator.is<Cons>()) {
    CachedFunction* const cached = lambda_cache.find(designator);
    return cached != nullptr && cached->is_known_fresh() ? cached : nullptr;
  }
  if (takes_names && designator.is<Symbol>()) {
    designator = load_shared(designator.as<Symbol>()->procedure);
    if (designator != marker::unbound) scratch.call[0] = designator;
  }
  return designator.is<Procedure>() ? designator.as<Procedure>().get() : nullptr;
}

// Gives nothing, having changed nothing, if the interpreter must make the call.
[[gnu::always_inline]] inline std::optional<Result> try_call(std::uint32_t count,
                                                             bool takes_names) {
  ProcedureRecord* const callee = callee_for(scratch.call[0], takes_names);
  if (callee == nullptr) return std::nullopt;
  if (callee->kind() == Kind::builtin) {
    auto& builtin = static_cast<Builtin&>(*callee);
    if (!looks_only_at_arguments(builtin) || !builtin.arity().accepts(count)) return std::nullopt;
    link_builtin(builtin, count);
    return call_builtin_value(scratch.call, count);
  }
  const auto& function = static_cast<Function&>(*callee);
  if (count < function.native_entries.size()) {
    if (const void* const routine = load_shared(function.native_entries[count])) {
      return call_directly(routine, count, scratch.call);
    }
  }
  const Code* const code = function.code_if_any();
  if (code == nullptr || !code->unit->arity.accepts(count)) return std::nullopt;
  const Arity arity = code->unit->arity;
  const auto parameters = static_cast<std::uint32_t>(code->unit->parameters.size());
  const std::uint32_t given = std::min(count, parameters);
  const Entrance* const entrance =
      load_shared(code->at(code->entries[given - arity.min])->gate().entrance);
  if (entrance == nullptr || entrance->direct == nullptr) return std::nullopt;
  if (arity.max == Arity::unlimited && count >= parameters) {
    const Word rest = guarded([&] {
      return list_of({scratch.call + parameters, scratch.call + count + 1});
    });
    if (rest == left) return std::nullopt;
    scratch.call[parameters] = Value::from_bits(rest);
  }
  return call_directly(entrance->direct, entrance->argument_count, scratch.call);
}

}  // namespace

namespace helpers {

Result apply_builtin(Word old_top, Word count) noexcept {
  set_top(old_top);
  const Word value = guarded([count] { return builtin_to_call().call(scratch.call + 1, count); });
  return {value, top()};
}

Result call_builtin(Word old_top, Word count) noexcept {
  set_top(old_top);
  const Word value = guarded([count] { return builtin_to_call().call(scratch.call + 1, count); });
  return value == left ? decline(count) : Result{value, top()};
}

Result call_value(Word old_top, Word count, Word takes_names) noexcept {
  set_top(old_top);
  const auto result = try_call(static_cast<std::uint32_t>(count), takes_names != 0);
  return result ? *result : decline(count);
}

Result apply(Word old_top, Word takes_names) noexcept {
  set_top(old_top);
  const Value arguments = scratch.call[1];
  std::uint32_t count = 0;
  Value rest = arguments;
  for (; rest.is<Cons>() && count < most_passed; rest = rest.as<Cons>().cdr()) {
    scratch.call[++count] = rest.as<Cons>().car();
  }
  if (rest == nil()) {
    if (const auto result = try_call(count, takes_names != 0)) return *result;
  }
  scratch.call[1] = arguments;
  return decline(1);
}

}  // namespace helpers
}  // namespace fuda::native
