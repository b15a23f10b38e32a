#include "builtins/builtin.h"

#include <array>
#include <vector>

namespace fuda::declaration {

Value touch_and_call(const Value* arguments, std::size_t count, Positions positions,
                     Builtin::Entry entry) {
  std::array<Value, 4> few;
  std::vector<Value> many(count > few.size() ? count : 0);
  Value* const values = many.empty() ? few.data() : many.data();
  Needs needs;
  for (std::size_t i = 0; i < count; ++i) {
    values[i] = positions.has(i) ? needs.look_at(arguments[i]) : arguments[i];
  }
  needs.await();
  return entry(values, count);
}

}  // namespace fuda::declaration
