// The translator: the walk, jumps and exits.

#include "vm/native/translator.h"

#include <algorithm>

#include "vm/compile/function.h"
#include "vm/native/feedback.h"
#include "vm/vm.h"

namespace fuda::native {
namespace {

// A guess for an inner loop shows what its outer loop needs, and so on.
constexpr int most_guessing_rounds = 3;

bool has_catcher(const Instruction& at) {
  for (const Scope& scope : ScopeChain(at.site())) {
    if (scope.kind == Scope::Kind::catcher) return true;
  }
  return false;
}

}  // namespace

Translator::Translator(Translation& translation, Routine routine)
    : translation_(translation),
      routine_(routine),
      counts_every_poll_(translation.counting() == Counting::exact) {
  make_activation(translation.outline(*routine.code));
}

Translator::Activation& Translator::make_activation(const Outline& outline) {
  Activation& activation = activations_.emplace_back(Activation{&outline, labels_});
  activation.states.resize(outline.size() + 1);
  labels_ += outline.size() + 1;
  return activation;
}

std::string Translator::translate(std::size_t number) {
  out_.is_muted = true;
  for (int round = 0; round == 0 || (round <= most_guessing_rounds && add_guesses()); ++round) {
    do {
      pass();
    } while (must_repeat_);
  }
  out_.is_muted = false;
  pass();
  CText whole;
  write_heading(whole, routine_, number);
  whole(" {\nR r; S x; double p, q;\n");
  for (Slot slot = 0; slot < slot_count_; ++slot) whole("W s$0; double d$0; ", {slot});
  return whole.text + "\n" + out_.text + exits_.text + "}\n";
}

void Translator::pass() {
  must_repeat_ = false;
  active_ = &activations_.front();
  for (Activation& activation : activations_) activation.cursor = 0;
  if (routine_.entry == Routine::resuming) {
    enter_at_polls();
  } else {
    enter_directly();
  }
  walk(*active_);
}

void Translator::enter_directly() {
  facts_.assign(routine_.code->frame_slots + spare_slots, Fact());
  const Slot first = routine_.code->unit->closure != nullptr ? 0 : 1;
  for (Slot slot = first; slot <= routine_.argument_count(); ++slot) {
    out_("s$0=a$0; ", {slot});
    define(slot, type::any).id = joined_id(*active_, outline().size(), slot);
  }
  jump(*active_, outline().entry(routine_.entry));
}

void Translator::enter_at_polls() {
  out_("switch (poll) { default:\n");
  for (Index i = 0; i < outline().size(); ++i) {
    if (outline()[i].op != Op::Poll || (is_entry(outline()[i]) && !vm_options().gc_stress))
      continue;
    out_("case $0: ", {outline()[i].site().offset});
    active_->cursor = i;
    facts_.assign(routine_.code->frame_slots + spare_slots, Fact());
    for (Slot slot = 0; slot < facts_.size(); ++slot) {
      if (!outline().live(i)[slot]) continue;
      out_("s$0=frame[$0]; ", {slot});
      define(slot, type::any);
    }
    enter_loop(i);
  }
  out_("}\n");
}

// A slot is guessed to have a type if the loop checks it for that, and brings back nothing else.
bool Translator::add_guesses() {
  bool has_added = false;
  for (Activation& activation : activations_) {
    for (const auto& [poll, turning] : activation.turning) {
      if (counts_every_poll_ || is_generic(load_shared((*activation.outline)[poll].site().met))) {
        continue;
      }
      for (Slot slot = 0; slot < turning.size(); ++slot) {
        const auto demand = demands_.find(joined_id(activation, poll + 1, slot));
        if (demand == demands_.end() || turning[slot] != demand->second) continue;
        has_added |= activation.guesses[poll].emplace(slot, demand->second).second;
      }
    }
  }
  if (!has_added) return false;
  for (Activation& activation : activations_) {
    std::ranges::fill(activation.states, std::nullopt);
    activation.turning.clear();
  }
  return true;
}

void Translator::walk(Activation& activation) {
  Activation* const outer = std::exchange(active_, &activation);
  slot_count_ = std::max(slot_count_, activation.first + outline().code.frame_slots + spare_slots);
  for (activation.cursor = 0; index() < outline().size(); ++activation.cursor) {
    if (is_reachable_ && activation.is_preface && !outline().preface()[index()]) {
      jump(activation, outline().size());
    }
    arrive(index());
    if (is_reachable_) instruction();
  }
  arrive(outline().size());
  active_ = outer;
}

void Translator::instruction() {
  const Op op = at().op;
  if (op == Op::CallBuiltin) return call_builtin();
  if (is_call(op)) return call();
  if (op == Op::JumpIfEven || op == Op::JumpUnlessEven) return arithmetic();
  if (op >= Op::JumpIfSame && op <= Op::FlonumDivide) return arithmetic();
  if (is_test(op)) return test();
  switch (op) {
    case Op::Move: return copy(operand(0), operand(1));
    case Op::Load: return load_literal();
    case Op::Poll: return poll();
    case Op::Jump: return jump(*active_, outline().target(index()).value_or(outline().size()));
    case Op::Loop: return loop();
    case Op::Return: return return_value();
    case Op::LoadFree:
    case Op::StoreFree: return free_variable();
    case Op::LoadCaptured: return load_captured();
    case Op::Fetch: return fetch();
    case Op::MakeClosure: return make_closure();
    default: return operation();
  }
}

// Any long run passes a Loop, or the entry of a routine that makes calls. Only those check.
void Translator::poll() {
  const bool is_routines_entry = active_->host == nullptr && is_entry(at());
  if (counts_every_poll_ || (is_routines_entry && makes_calls_)) check_limits(index());
  if (outline().is_loop_head(index())) enter_loop(index());
}

void Translator::check_limits(Index poll) {
  out_(counts_every_poll_                           ? "if (EXACT_POLL) goto $0;\n"
       : translation_.counting() == Counting::rough ? "if (ROUGH_POLL) goto $0;\n"
                                                    : "if (POLL) goto $0;\n",
       {exit_at(poll, most_slots, nullptr)});
}

void Translator::enter_loop(Index poll) {
  for (const auto& [slot, types] : active_->guesses[poll]) {
    if (facts_[slot].may_be(types)) require(slot, types, &outline()[poll].site());
  }
  jump(*active_, poll + 1);
}

void Translator::loop() {
  const Index head = outline().target(index()).value_or(outline().size());
  check_limits(head - 1);
  out_("SEE_OTHER_THREADS;\n");
  std::vector<Types>& turning = active_->turning[head - 1];
  turning.resize(facts_.size());
  for (Slot slot = 0; slot < facts_.size(); ++slot) turning[slot] |= facts_[slot].types;
  jump(*active_, head);
}

void Translator::return_value() {
  const Slot result = operand(0);
  if (active_->caller == nullptr) {
    out_("RETURN($0);\n", {word(result)});
    is_reachable_ = false;
    return;
  }
  copy(active_->first, result);
  jump(*active_->caller, active_->call + 1);
}

std::uint32_t Translator::joined_id(const Activation& activation, Index index, Slot slot) {
  return 2 * (activation.first_label + index) * most_slots + slot;
}

void Translator::jump(Activation& activation, Index index) {
  const Outline& shape = *activation.outline;
  if (activation.is_preface && index < shape.size() && !shape.preface()[index]) {
    index = shape.size();
  }
  facts_.resize(activation.first + shape.code.frame_slots + spare_slots);
  const bool is_loop_head = index > 0 && shape.is_loop_head(index - 1);
  std::optional<Facts>& state = activation.states[index];
  bool has_changed = !state;
  if (!state) state.emplace(facts_.size());
  const bool is_first = has_changed;
  for (Slot slot = 0; slot < facts_.size(); ++slot) {
    if (slot >= activation.first) {
      const Slot own = slot - activation.first;
      const bool is_argument = activation.is_preface && own <= shape.code.unit->parameters.size();
      if (!is_argument && (index == shape.size() || !shape.live(index)[own])) continue;
      if (!is_argument && facts_[slot].is_dead()) load(slot, Value());
    }
    Fact& there = (*state)[slot];
    const std::uint32_t id = joined_id(activation, index, slot);
    Fact both = is_first ? facts_[slot] : join(there, facts_[slot], id);
    if (is_loop_head && !both.is_dead()) both.id = id;
    has_changed |= std::exchange(there, both) != both;
    if (there.has_word) word(slot);
    if (there.has_real) real(slot);
  }
  must_repeat_ |= has_changed && index < activation.cursor;
  out_("goto L$0;\n", {activation.first_label + index});
  is_reachable_ = false;
}

void Translator::arrive(Index index) {
  const std::optional<Facts>& state = active_->states[index];
  if (!state) return;
  if (is_reachable_) jump(*active_, index);
  out_("L$0:;\n", {active_->first_label + index});
  facts_ = *state;
  is_reachable_ = true;
  room_ = 0;
}

void Translator::branch(const char* condition, std::span<const Term> terms, bool when,
                        Lesson lesson) {
  const auto learn = [&](bool holds) {
    if (holds ? lesson.types != type::any : lesson.is_exact) {
      refine(lesson.slot, holds ? lesson.types : static_cast<Types>(~lesson.types));
    }
  };
  out_(when ? "if (" : "if (!(");
  out_(condition, terms);
  out_(when ? ") { " : ")) { ");
  Facts before = facts_;
  learn(when);
  jump(*active_, outline().target(index()).value_or(outline().size()));
  out_("}\n");
  facts_ = std::move(before);
  is_reachable_ = true;
  learn(!when);
}

Term Translator::exit(const Site* guess) { return exit_at(index(), most_slots, guess); }

// The slots from `end` on are not written out.
Term Translator::exit_at(Index index, Slot end, const Site* guess) {
  if (out_.is_muted) return {};
  Exit exit{active_->below, {}, guess};
  exit.frames.push_back({&outline()[index], active_->first, outline().code.frame_slots});
  exit.used_slots = std::min(end, active_->first + outline().code.frame_slots);
  exit.has_catchers =
      std::ranges::any_of(exit.frames, [](const Exit::Frame& f) { return has_catcher(*f.at); });
  for (Slot slot = 0; slot < std::min<std::size_t>(end, facts_.size()); ++slot) {
    const bool is_live = slot < active_->first || outline().live(index)[slot - active_->first];
    if (is_live && !facts_[slot].is_dead()) {
      exit.live.push_back({static_cast<std::uint16_t>(slot), !facts_[slot].has_word});
    }
  }
  const std::vector<Exit::Live> live = exit.live;
  const auto [number, is_new] = translation_.add_exit(std::move(exit));
  const Term label("E", static_cast<std::int64_t>(number));
  if (!is_new && !exits_.text.empty()) return label;
  exits_("$0: ", {label});
  for (const auto [slot, is_real] : live) {
    exits_(is_real ? "SAVE($0,bits(d$0)); " : "SAVE($0,s$0); ", {slot});
  }
  exits_("return leave(top,$0);\n", {number});
  return label;
}

void Translator::leave_if(const char* condition, std::initializer_list<Term> terms,
                          const Site* guess) {
  out_("if (RARE(");
  out_(condition, terms);
  out_(")) goto $0;\n", {exit(guess)});
}

void Translator::leave_here() {
  out_("goto $0;\n", {exit()});
  is_reachable_ = false;
}

}  // namespace fuda::native
