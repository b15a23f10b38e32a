// The translator: what it knows of the slots, and the two forms of a flonum.

#include "vm/future.h"
#include "vm/native/feedback.h"
#include "vm/native/runtime.h"
#include "vm/native/translator.h"
#include "vm/vm.h"

namespace fuda::native {
namespace {

constexpr Index tiny_function = 12;

std::size_t bytes_allocated_by(const Instruction& at) {
  if (at.op == Op::MakeClosure) return Closure::bytes(at.argument_count());
  return at.op >= Op::Cons && at.op <= Op::Collect ? cons_bytes : 0;
}

}  // namespace

Slot Translator::operand(std::size_t number) {
  const OpInfo& row = info(at().op);
  const Slot spare = active_->first + outline().code.frame_slots + spare_slots - 1;
  switch (row.kinds[number]) {
    case Operand::Immediate:
      load(spare, Fixnum::from_scaled(at().field<std::int32_t>(row.offsets[number])));
      return spare;
    case Operand::Constant:
    case Operand::Name: load(spare, at().field<Value>(row.offsets[number])); return spare;
    default: break;
  }
  const Slot slot = active_->first + slot_operand(at(), number);
  // Code that follows an instruction which never comes back may read a slot that nothing has set.
  if (row.kinds[number] == Operand::In && facts_[slot].is_dead()) load(slot, Value());
  return slot;
}

Term Translator::word(Slot slot) {
  if (!facts_[slot].has_word && !facts_[slot].is_dead()) {
    out_("s$0=BOX(d$0); ", {slot});
    facts_[slot].has_word = true;
    // The copies get the same box, so that they stay `eq`.
    for (Slot other = 0; other < facts_.size(); ++other) {
      Fact& fact = facts_[other];
      if (fact.is_dead() || fact.has_word || fact.id != facts_[slot].id) continue;
      out_("s$0=s$1; ", {other, slot});
      fact.has_word = true;
    }
  }
  return {"s", slot};
}

Term Translator::real(Slot slot) {
  if (!std::exchange(facts_[slot].has_real, true)) out_("d$0=REAL(s$0); ", {slot});
  return {"d", slot};
}

Fact& Translator::define(Slot slot, Types types) {
  facts_[slot] = {
      types,  true, false, Fact::Known::nothing, joined_id(*active_, index(), slot) + most_slots,
      Value()};
  return facts_[slot];
}

void Translator::define_real(Slot slot) {
  Fact& fact = define(slot, type::flonum);
  fact.has_word = false;
  fact.has_real = true;
}

void Translator::load(Slot slot, Value value) {
  out_("s$0=$1; ", {slot, out_.is_muted ? Term() : translation_.constant(value)});
  // The collector may put a future's value in its place.
  if (value.is<Future>()) return void(define(slot, type::any));
  Fact& fact = define(slot, type_of(value));
  fact.known = Fact::Known::value;
  fact.constant = value;
  if (!value.is<Flonum>()) return;
  out_("d$0=real($1L); ", {slot, std::bit_cast<std::int64_t>(value.as<Flonum>().get())});
  fact.has_real = true;
}

// Where the program waits for the compiler, tiny functions that differ only in their literals
// should have the same text.
void Translator::load_literal() {
  const Value value = at().operand<Op::Load, 1>();
  if (outline().size() > tiny_function || !is_compiled_at_once(outline().code) ||
      value == marker::unbound) {
    return load(operand(0), value);
  }
  load_computed(operand(0), value, value, SIZE_MAX - index());
}

// The text depends on the value's type, and on which function it is, but on nothing else.
void Translator::load_computed(Slot slot, Value value, Value holder, std::size_t field) {
  out_("s$0=$1; ", {slot, out_.is_muted ? Term() : translation_.computed(value, holder, field)});
  Fact& fact = define(slot, value.is<Future>() ? type::any : type_of(value));
  if (!value.is<Procedure>()) return;
  fact.known = Fact::Known::value;
  fact.constant = value;
}

void Translator::copy(Slot to, Slot from) {
  if (to == from) return;
  facts_[to] = facts_[from];
  if (facts_[to].has_word) out_("s$0=s$1; ", {to, from});
  if (facts_[to].has_real) out_("d$0=d$1; ", {to, from});
}

// If it can have none of the types, then the code that follows never runs.
void Translator::refine(Slot slot, Types types) {
  const std::uint32_t id = facts_[slot].id;
  if (!facts_[slot].may_be(types)) return void(define(slot, types));
  for (Fact& fact : facts_) {
    if (fact.id == id && fact.may_be(types)) fact.types &= types;
  }
}

// Leaves unless the slot has one of the types.
void Translator::require(Slot slot, Types types, const Site* guess) {
  if (facts_[slot].is(types)) return;
  const Term value = word(slot);
  demands_.emplace(facts_[slot].id, types);
  const char* const check = types == type::flonum ? "UNBOX(d$1,$0)" : test_for(types);
  const bool may_be_future = futures_exist && facts_[slot].may_be(type::future);
  out_("if (RARE(!");
  out_(check, {value, slot});
  if (may_be_future) {
    out_(") && ($0=follow($0), !", {value});
    out_(check, {value, slot});
  }
  out_(")) goto $0;\n", {exit(guess)});
  if (may_be_future) {
    define(slot, types);  // Its copies still hold the future.
  } else {
    refine(slot, types);
  }
  facts_[slot].has_real = types == type::flonum;
}

// The check of a field access: a trap, unless the site has had one or may meet a future.
void Translator::require_cons(Slot slot) {
  if (facts_[slot].is(type::cons) || vm_options().checks != Checks::trap || futures_exist ||
      is_generic(load_shared(at().site().met))) {
    return require(slot, type::cons);
  }
  out_("PROBE($0,1,$1); ", {word(slot), exit(&at().site())});
  refine(slot, type::cons);
}

// Puts a future's value in its place, and leaves if it has none yet.
void Translator::touch(Slot slot) {
  // An instruction that has no site looks only at values of the compiler's own.
  if (!futures_exist || !facts_[slot].may_be(type::future) || at().site_distance == 0) return;
  out_("if (RARE(IS($0,FUTURE)) && ($0=follow($0), IS($0,FUTURE))) goto $1;\n",
       {word(slot), exit()});
  define(slot, type::any & ~type::future);
}

// One check serves the allocations that follow in a straight line.
void Translator::take_room(std::size_t bytes) {
  if (room_ < bytes) {
    std::size_t later = 0;
    for (Index i = index() + 1; i < outline().size() && !outline().is_target(i); ++i) {
      const Instruction& next = outline()[i];
      if (is_call(next.op) || later + bytes_allocated_by(next) > most_reserved_bytes) break;
      later += bytes_allocated_by(next);
    }
    room_ = bytes + later;
    out_("if (NO_ROOM($0)) goto $1;\n", {room_, exit()});
  }
  room_ -= bytes;
}

}  // namespace fuda::native
