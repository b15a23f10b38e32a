#include "vm/needs.h"

#include <unordered_set>

#include "vm/lists.h"
#include "vm/pailisp/data.h"
#include "vm/symbols.h"

namespace fuda {
namespace {

// The collector may put any value in the place of a future, so a sequel ends with one that no
// program has.
Vector make_sequel(const Sequel& sequel, Value a, Value b) {
  return Vector::of({{Fixnum::from_pointer(&sequel), a, b, marker::transferred}});
}

constexpr Sequel resolve_the_rest = [](Value future, Value reach) {
  resolved(future, static_cast<Reach>(reach.as<Fixnum>().get()));
};

class Resolver {
 public:
  Resolver(Needs& needs, Reach reach) : needs_(needs), reach_(reach) {}

  void walk_list(Value list) {
    for (CycleWatch watch; list.is<Cons>() && !watch.has_seen(list);) {
      Cons::Fields& cell = list.as<Cons>().fields();
      if (reach_ == Reach::elements) resolve(cell.car, Reach::value);
      list = resolve(cell.cdr, reach_);
    }
  }

  void walk_graph(Value whole) {
    for (add(whole); !pending_.empty(); check_interrupt()) {
      const Value next = pending_.back();
      pending_.pop_back();
      if (reach_ == Reach::code && quotes_data(next.as<Cons>())) continue;
      const auto older = std::ssize(pending_);
      for (const Value& part : written_parts(next)) add(resolve(const_cast<Value&>(part), reach_));
      std::reverse(pending_.begin() + older, pending_.end());
    }
  }

 private:
  // Most data are small, and need no record of what has been seen.
  static constexpr std::size_t unrecorded_steps = 1024;

  // What another process stores meanwhile must not be lost.
  Value resolve(Value& field, Reach reach) {
    const Value old = load_shared(field);
    const Value value = needs_.look_at(old, reach);
    if (value == old) return value;
    if (gc::must_remember(field, value)) gc::remember(field);
    __sync_bool_compare_and_swap(reinterpret_cast<Word*>(&field), old.bits(), value.bits());
    return value;
  }

  bool has_parts(Value value) const {
    if (value.is<Cons>()) return true;
    return reach_ == Reach::written ? !written_parts(value).empty()
                                    : reach_ == Reach::data && value.is<Vector>();
  }

  void add(Value value) {
    if (has_parts(value) && (++steps_ < unrecorded_steps || seen_.insert(value.bits()).second)) {
      pending_.push_back(value);
    }
  }

  // UtiLisp may compile a quoted lambda expression in line.
  bool quotes_data(Cons form) {
    if (resolve(form.fields().car, reach_) != symbols::quote.get()) return false;
    const Value rest = resolve(form.fields().cdr, Reach::spine);
    if (!rest.is<Cons>()) return true;
    if (resolve(rest.as<Cons>().fields().cdr, Reach::value) != nil()) return false;
    const Value datum = rest.as<Cons>().car();
    return !datum.is<Cons>() || followed(datum.as<Cons>().car()) != symbols::lambda.get();
  }

  Needs& needs_;
  Reach reach_;
  std::vector<Value> pending_;
  std::size_t steps_ = 0;
  std::unordered_set<Word> seen_;
};

}  // namespace

void wait_then(const Undetermined& first, const Sequel& sequel, Value a, Value b) {
  ListBuilder needs;
  if (!first.future.is<Cons>()) needs.add(first.future);
  for (Value rest = first.future; rest.is<Cons>(); rest = rest.as<Cons>().cdr()) {
    needs.add(rest.as<Cons>().car());
  }
  needs.add(make_sequel(sequel, a, b));
  throw Undetermined{needs.finish()};
}

Value run_sequel(Value need) {
  const auto sequel = need.as<Vector>();
  if (!need.is<Vector>() || sequel.size() != 4 || sequel.at(3) != marker::transferred) return nil();
  try {
    (*sequel.at(0).as<Fixnum>().to_pointer<Sequel>())(sequel.at(1), sequel.at(2));
  } catch (const Undetermined& next) {
    return next.future.is<Cons>() ? next.future : list({next.future});
  } catch (const LispError&) {
    return nil();  // The builtin itself will come to it.
  }
  return nil();
}

Value Needs::look_at_future(Value future, Reach reach) {
  const Value value = followed(future);
  if (!value.is<Future>()) return value;
  needs_.push_back(value);
  if (reach != Reach::value) {
    needs_.push_back(make_sequel(resolve_the_rest, value, Fixnum(static_cast<int>(reach))));
  }
  return value;
}

void Needs::look_into(Value datum, Reach reach) {
  datum = look_at(datum, reach);
  if (reach == Reach::value) return;
  Resolver resolver(*this, reach);
  reach <= Reach::elements ? resolver.walk_list(datum) : resolver.walk_graph(datum);
}

void Needs::await() const {
  if (!needs_.empty()) throw Undetermined{list_of(needs_)};
}

Value touched(Value value, Reach reach) {
  Needs needs;
  value = needs.look_at(value, reach);
  needs.await();
  return value;
}

void resolve_all(std::span<const Value> data, Reach reach) {
  Needs needs;
  for (const Value datum : data) needs.look_into(datum, reach);
  needs.await();
}

}  // namespace fuda
