// Critical regions, the ways in which a process waits, and the reports of who waits for what.

#include "vm/process/regions.h"

#include <cmath>
#include <string>

#include "builtins/backtrace.h"
#include "builtins/builtin.h"
#include "vm/compile/analyzer.h"
#include "vm/interp/inspect.h"
#include "vm/io/descriptor.h"
#include "vm/lists.h"
#include "vm/names.h"
#include "vm/parallel/exits.h"
#include "vm/process/family.h"
#include "vm/process/kernel.h"
#include "vm/process/waiting.h"
#include "vm/process/world.h"

namespace fuda {
namespace {

KnownSymbol begin_test_name("%begin-test");
KnownSymbol pass_test_name("%pass-test");
KnownSymbol await_name("%await");

// A deadlock's report names this many processes, and the tree is indented this deep at most.
constexpr std::size_t most_reported = 50;
constexpr std::size_t most_indentation = 40;

std::string place_text(ControlBlock& process) {
  for (Frame frame(process); frame; frame = frame.caller()) {
    if (const auto at = FrameInfo(frame.at(), frame.slots()).position()) {
      return " (" + *at->file + ":" + std::to_string(at->line) + ")";
    }
  }
  return "";
}

// The world is stopped.
std::string state_text(ControlBlock& process, bool is_deadlocked) {
  if (process.has_ended) {
    return process.value == marker::unbound ? "ended" : "ended with " + brief_text(process.value);
  }
  if (process.is_waiting && process.awaited.is<Cons>()) {
    return "waiting for " + brief_text(process.awaited.as<Cons>().car()) + place_text(process);
  }
  const bool awaits_event = process.state == ControlBlock::State::blocked
                                ? process.wait == Wait::event
                                : is_deadlocked && process.awaited.is<String>();
  if (awaits_event) return std::string(process.awaited.as<String>().view()) + place_text(process);
  if (process.state == ControlBlock::State::running) return "running";
  if (process.state == ControlBlock::State::ready) return "ready";
  const char* const cause = process.wait == Wait::region ? "waiting to enter a region"
                            : process.wait == Wait::time ? "asleep"
                                                         : "waiting for input";
  return cause + place_text(process);
}

std::string process_line(ControlBlock& process, bool is_deadlocked = false) {
  const ControlBlock& owner = process.number != 0 ? process : *process.task->owner;
  const char* const part = process.number != 0             ? ""
                           : process.task->is_branch()     ? "a branch of "
                           : process.task->future != nil() ? "a future of "
                                                           : "a fork of ";
  return part + brief_text(owner.name) + " (" + std::to_string(owner.number) +
         "): " + state_text(process, is_deadlocked);
}

}  // namespace

MACRO("ccr", "(ccr condition form...)",
      "Waits until the condition holds, and evaluates the forms in the same critical region.",
      [](Value form) {
        const Value condition = parts(form, 1)[0];
        const Value record = list({symbols::quote, list({condition})});
        const Value passed = list({pass_test_name.get()->original, record});
        const Value wait =
            list({symbols::loop, list({begin_test_name.get()->original}),
                  list({symbols::cond, list({condition, list({symbols::exit, passed})})}),
                  list({await_name.get()->original, record})});
        return region_form(list({wait, cons(symbols::progn, form.as<Cons>().cdr())}));
      });

BUILTIN("%enter-region", "(%enter-region)", "After nil, call %regain.",
        []() { return enter_region(); });
BUILTIN("%regain-region", "(%regain-region)", "One try of %regain.",
        []() { return regain_region(); });
BUILTIN("%leave-region", "(%leave-region)", "Leaves one region.", []() { leave_region(); });
BUILTIN("%begin-test", "(%begin-test)", "Comes before each test of a condition.",
        []() { begin_test(); });

BUILTIN("%pass-test", "(%pass-test record)", "The condition holds. The record is a list of it.",
        [](Cons record) { pass_test(record); });

BUILTIN("%fail-test", "(%fail-test record)", "Waits, and gives t if that was a deadlock.",
        [](Cons record) { return fail_test(record); });

BUILTIN("%deadlock", "(%deadlock)", "Signals the error, naming the processes that wait.",
        []() -> Value {
          const StoppedWorld stop(StoppedWorld::Otherwise::wait);
          // No other branch is going to make this one's error needless.
          insist(this_process());
          std::string cause = "deadlock: no process can run";
          std::size_t count = 0;
          ControlBlock& main = *kernel->main;
          const auto add = [&](ControlBlock& process) {
            if (process.has_ended || ++count > most_reported) return;
            cause += "\n  " + process_line(process, true);
          };
          for (ControlBlock* process = &main; process != nullptr;
               process = next_in_tree(*process, main)) {
            add(*process);
          }
          for (ControlBlock* process : kernel->live) {
            if (process->number == 0) add(*process);
          }
          if (count > most_reported)
            cause += "\n  and " + std::to_string(count - most_reported) + " more";
          throw LispError{Fault::deadlock, nil(), cause, std::nullopt, nil()};
        });

BUILTIN("%process-tree", "(%process-tree)", "A line for each process.", []() {
  const StoppedWorld stop(StoppedWorld::Otherwise::wait);
  std::string text;
  std::vector<const ControlBlock*> ancestors;
  ControlBlock& main = *kernel->main;
  for (ControlBlock* process = &main; process != nullptr; process = next_in_tree(*process, main)) {
    while (!ancestors.empty() && ancestors.back() != process->parent) ancestors.pop_back();
    text.append(std::min(2 * ancestors.size(), most_indentation), ' ');
    text += process_line(*process) + "\n";
    ancestors.push_back(process);
  }
  return String::make(text);
});

BUILTIN("%time-after", "(%time-after seconds)", "The time for %sleep-until.",
        [](Value seconds) -> Fixnum {
          constexpr double longest = 1e11;
          const double count = seconds.is<Fixnum>()
                                   ? static_cast<double>(seconds.as<Fixnum>().get())
                               : seconds.is<Flonum>() ? seconds.as<Flonum>().get()
                                                      : -1;
          if (!(count >= 0)) wrong_type(seconds, "a number of seconds that is not negative");
          if (count > 0) OutputBuffer::drain_all();
          return monotonic_microseconds() + std::llround(std::min(count, longest) * 1e6);
        });

BUILTIN("%sleep-until", "(%sleep-until time)",
        "Gives up the region, and sleeps unless woken early.",
        [](Fixnum time) { return stop_for(Wait::time, time); });

BUILTIN("%has-come", "(%has-come time)", "Whether that time is past.",
        [](Fixnum time) { return monotonic_microseconds() >= time.get(); });

BUILTIN("%await-event", "(%await-event description)",
        "Gives up the region, and waits to be roused. Gives t if that was a deadlock.",
        [](String description) { return stop_for(Wait::event, description); });

BUILTIN("%await-descriptor", "(%await-descriptor request)",
        "Waits for a Retry's descriptor, unless woken early.",
        [](Fixnum request) { return stop_for(Wait::input, request); });

}  // namespace fuda
