#include "vm/process/regions.h"

#include <algorithm>
#include <cstdio>
#include <string_view>

#include "vm/interp/inspect.h"
#include "vm/parallel/forks.h"
#include "vm/process/kernel.h"
#include "vm/symbols.h"
#include "vm/syntax/printer.h"

namespace fuda {
namespace {

// The notes in a record's cdr are a fixnum: these bits, above the Dependence.
constexpr std::int64_t dependence_mask = 3;
constexpr std::int64_t is_classified = 4;
constexpr std::int64_t has_warned = 8;

// How much of a condition is looked at, and how many watchers for a repeated one.
constexpr int classification_budget = 200;
constexpr int watchers_searched = 8;

std::int64_t notes_of(Cons record) {
  const Value notes = record.cdr();
  return notes.is<Fixnum>() ? notes.as<Fixnum>().get() : 0;
}

void add_notes(Cons record, std::int64_t bits) {
  store_shared(record.fields().cdr, Fixnum(notes_of(record) | bits));
}

bool is_process_question(Symbol name) {
  constexpr std::string_view names[] = {"recmail",  "termp",    "asonterm", "osonterm", "waitp",
                                        "asonwait", "osonwait", "self",     "parent"};
  return std::ranges::count(names, name.name().view()) != 0;
}

bool is_connective(Symbol name) {
  constexpr std::string_view names[] = {"and", "or", "not", "null"};
  return std::ranges::count(names, name.name().view()) != 0;
}

Dependence classify(Value form, bool names_process, int& budget) {
  if (form.is<Symbol>() && form != nil() && form != t()) {
    return names_process ? Dependence::process_variables : Dependence::anything;
  }
  if (!form.is<Cons>()) return Dependence::processes;
  const Value head = form.as<Cons>().car();
  if (head == symbols::quote.get()) return Dependence::processes;
  if (!head.is<Symbol>()) return Dependence::anything;
  const Symbol name = head.as<Symbol>();
  const bool is_question = is_process_question(name);
  if ((!is_question && !is_connective(name)) || load_shared(name->definition) != name->original) {
    return Dependence::anything;
  }
  Dependence result = Dependence::processes;
  for (Value rest = form.as<Cons>().cdr(); rest.is<Cons>(); rest = rest.as<Cons>().cdr()) {
    const Dependence part =
        --budget > 0 ? classify(rest.as<Cons>().car(), is_question, budget) : Dependence::anything;
    if (part == Dependence::anything) return part;
    if (part == Dependence::process_variables) result = part;
  }
  return result;
}

void note_dependence(Cons record, Value form) {
  int budget = classification_budget;
  add_notes(record, is_classified | static_cast<std::int64_t>(classify(form, false, budget)));
}

void warn_of_alteration(Cons record) {
  std::string place = "fuda";
  for_each_frame([&place](const FrameInfo& frame) {
    const auto position = frame.position();
    if (position) place = *position->file + ":" + std::to_string(position->line);
    return !position;
  });
  constexpr std::size_t most_bytes = 200;
  std::fprintf(
      stderr,
      "%s: warning: the condition %s alters a list, and may be tested any number of times\n",
      place.c_str(), to_text(record.car(), {}, most_bytes).c_str());
  add_notes(record, has_warned);
}

void end_test(Cons record) {
  if (has_altered_list && (notes_of(record) & has_warned) == 0) warn_of_alteration(record);
  this_process().is_testing = false;
}

}  // namespace

Value enter_region() {
  note_lock(this_process());
  ++this_process().region_depth;
  return regain_region();
}

Value regain_region() {
  ControlBlock& self = this_process();
  if (self.holds_region || self.region_depth == 0) return t();
  const KernelLock lock;
  return kernel->take_region(self) ? t() : stop_for(Wait::region, nil());
}

void leave_region() {
  ControlBlock& self = this_process();
  self.is_testing = false;
  // A continuation or an interrupt can leave a region that was never quite entered.
  if (self.region_depth > 0 && --self.region_depth > 0 && !load_shared(self.is_waiting)) return;
  const KernelLock lock;
  kernel->set_waiting(self, false);
  if (self.region_depth > 0) return;
  kernel->release_region(self);
  kernel->note_progress();
  kernel->wake_polled();
  if (std::exchange(self.is_overdue, false)) limits.quantum_left = 1;
}

Cons classified_record(Value shown, Value form) {
  const Cons record = cons(shown, nil());
  note_dependence(record, form);
  return record;
}

void begin_test() {
  this_process().is_testing = true;
  has_altered_list = false;
}

void pass_test(Cons record) {
  end_test(record);
  if (!load_shared(this_process().is_waiting)) return;
  const KernelLock lock;
  kernel->set_waiting(this_process(), false);
}

Value fail_test(Cons record) {
  // PaiLisp's mark for a condition whose names do not all have their standard meanings.
  if (record.cdr() == constants::false_value) {
    add_notes(record, is_classified | static_cast<std::int64_t>(Dependence::anything));
  }
  end_test(record);
  if ((notes_of(record) & is_classified) == 0) note_dependence(record, record.car());
  return stop_for(Wait::condition, record);
}

Dependence dependence_of(Cons record) {
  return static_cast<Dependence>(notes_of(record) & dependence_mask);
}

void watch(ControlBlock& subject) {
  const ControlBlock& self = this_process();
  if (!self.is_testing) return;
  Value rest = subject.watchers;
  for (int i = 0; i < watchers_searched && rest != nil(); ++i, rest = rest.as<Cons>().cdr()) {
    if (rest.as<Cons>().car() == self.to_value()) return;
  }
  gc::store(subject.watchers, cons(self.to_value(), subject.watchers));
}

Value stop_for(Wait wait, Value awaited) {
  ControlBlock& self = this_process();
  self.wait = wait;
  self.awaited = awaited;
  self.is_stopping = true;
  return marker::transferred;
}

}  // namespace fuda
