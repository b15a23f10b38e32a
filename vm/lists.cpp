#include "vm/lists.h"

namespace fuda {
namespace {

void skip_more_cells(Value list, Value count) {
  auto left = static_cast<std::size_t>(count.as<Fixnum>().get());
  skip_cells(list, left);
}

[[gnu::noinline]] Value touched_to_skip(Value list, std::size_t count) {
  return resumably<skip_more_cells>(list, Fixnum(count), [list] { return touched(list); });
}

}  // namespace

void circular_list(Value list) {
  fail(Fault::argument_type, list, "expected a list, got a circular one");
}

Value skip_cells(Value list, std::size_t& count) {
  std::size_t left = count;
  for (; left > 0 && (list.is<Cons>() || (list = touched_to_skip(list, left)).is<Cons>()); --left) {
    check_interrupt();
    list = list.as<Cons>().cdr();
  }
  count = left;
  return list;
}

}  // namespace fuda
