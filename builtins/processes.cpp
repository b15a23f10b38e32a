// Concurrent LISP's processes: starting them, asking about them, and mail.

#include <string>
#include <vector>

#include "builtins/builtin.h"
#include "vm/compile/analyzer.h"
#include "vm/compile/function.h"
#include "vm/interp/unwind.h"
#include "vm/lists.h"
#include "vm/names.h"
#include "vm/parallel/exits.h"
#include "vm/parallel/futures.h"
#include "vm/process/bindings.h"
#include "vm/process/family.h"
#include "vm/process/kernel.h"
#include "vm/process/regions.h"

namespace fuda {
namespace {

KnownSymbol undef_name("undef");
KnownSymbol end_process_name("%end-process");
KnownSymbol list_name("list");
KnownSymbol starteval_name("%starteval");

// Under the kernel's lock.
ControlBlock& existing_process(Value designator) {
  ControlBlock* const process = find_process(designator);
  if (process == nullptr) fail(Fault::process, designator, "there is no process {}");
  return *process;
}

template <class Question>
auto ask(Value designator, Question question) {
  const KernelLock lock;
  ControlBlock& process = existing_process(designator);
  watch(process);
  return question(process);
}

Value number_or_nil(const ControlBlock* process) {
  return process != nullptr ? Value(Fixnum(process->number)) : nil();
}

Value value_of(const ControlBlock& process) {
  return process.value == marker::unbound ? undef_name : process.value;
}

template <class Describe>
Value map_children(Value designator, Describe describe) {
  return ask(designator, [&describe](const ControlBlock& parent) {
    ListBuilder items;
    for_each_child(parent, [&](const ControlBlock& child) { items.add(describe(child)); });
    return items.finish();
  });
}

// Whether the parent can evaluate the form's arguments, which it can for the call of a function.
bool is_function_call(Value form) {
  if (!form.is<Cons>()) return false;
  const Value head = touched(form.as<Cons>().car());
  if (!head.is<Symbol>()) return true;
  const Value definition = load_shared(head.as<Symbol>()->definition);
  const bool is_region = head == symbols::cr.get() && definition == head.as<Symbol>()->original;
  return !is_region && !is_macro(definition) && special_form(definition) == nullptr;
}

}  // namespace

MACRO("starteval", "(starteval (name form)...)",
      "Starts a child process for each form, and returns the list of their names. The parent "
      "evaluates each name, and the arguments if the form calls a function.",
      [](Value specifications) {
        ListBuilder call;
        call.add(starteval_name.get()->original);
        for (const Value specification : parts(specifications)) {
          const std::vector<Value> items = parts(require_cons(specification, "(name form)"), 2, 2);
          const Value form = touched(items[1]);
          const bool is_call = is_function_call(form);
          call.add(items[0]);
          call.add(is_call ? list({symbols::quote, form.as<Cons>().car()})
                           : symbols::eval.get()->original);
          call.add(is_call ? cons(list_name.get()->original, form.as<Cons>().cdr())
                           : list({symbols::quote, list({form})}));
        }
        return call.finish();
      });

BUILTIN("%starteval", "(%starteval name function arguments...)", "Starts a child for each triple.",
        [](Rest triples) {
          std::vector<Birth> births;
          ListBuilder names;
          for (std::size_t i = 0; i + 2 < triples.size(); i += 3) {
            if (!triples[i].is<Symbol>() || triples[i] == nil()) {
              wrong_type(triples[i], "a symbol other than nil as the process's name");
            }
            births.push_back({triples[i].as<Symbol>(), triples[i + 1], triples[i + 2]});
            names.add(triples[i]);
          }
          start_children(births);
          return names.finish();
        });

BUILTIN("termp", "(termp process)", "Whether the process, given by name or number, has ended.",
        [](Value process) { return ask(process, [](auto& p) { return p.has_ended; }); });

BUILTIN("asonterm", "(asonterm process)", "Whether all the process's children have ended.",
        [](Value process) {
          return ask(process, [](auto& p) { return p.ended_children == p.children; });
        });

BUILTIN("osonterm", "(osonterm process)", "Whether any of the process's children has ended.",
        [](Value process) { return ask(process, [](auto& p) { return p.ended_children > 0; }); });

BUILTIN("waitp", "(waitp process)", "Whether the process is waiting for the condition of a ccr.",
        [](Value process) { return ask(process, [](auto& p) { return p.is_waiting; }); });

BUILTIN("asonwait", "(asonwait process)", "Whether all the process's children are waiting.",
        [](Value process) {
          return ask(process, [](auto& p) { return p.waiting_children == p.children; });
        });

BUILTIN("osonwait", "(osonwait process)", "Whether any of the process's children is waiting.",
        [](Value process) { return ask(process, [](auto& p) { return p.waiting_children > 0; }); });

BUILTIN("self", "(self)", "The number of the process that calls it. The main process is 1.",
        []() -> Fixnum { return this_owner().number; });

BUILTIN("parent", "(parent process)", "The number of the process's parent, or nil.",
        [](Value process) {
          return ask(process, [](auto& p) { return number_or_nil(p.parent); });
        });

BUILTIN("firstson", "(firstson process)", "The number of the process's eldest child, or nil.",
        [](Value process) {
          return ask(process, [](auto& p) { return number_or_nil(p.eldest); });
        });

BUILTIN("brother", "(brother process)", "The number of the process's next younger brother, or nil.",
        [](Value process) {
          return ask(process, [](auto& p) { return number_or_nil(brother_of(p)); });
        });

BUILTIN("sonlist", "(sonlist process)", "The numbers of the process's children, eldest first.",
        [](Value process) {
          return map_children(process, [](auto& child) { return Fixnum(child.number); });
        });

BUILTIN("procnum", "(procnum name)", "The number of the process with this name, or nil.",
        [](Value name) {
          const KernelLock lock;
          return number_or_nil(find_process(name));
        });

BUILTIN("procname", "(procname number)", "The name of the process with this number, or nil.",
        [](Value number) -> Value {
          const KernelLock lock;
          const ControlBlock* const process = find_process(number);
          return process != nullptr ? process->name : nil();
        });

BUILTIN("procval", "(procval process)",
        "The process's value; the symbol undef if it has not finished with one.",
        [](Value process) { return ask(process, value_of); });

BUILTIN("sonval", "(sonval process)", "The values of the process's children, eldest first.",
        [](Value process) { return map_children(process, value_of); });

BUILTIN("mail", "(mail message process)",
        "Adds (sender-number . message) to the process's mailbox and returns t. If the process has "
        "ended, the message is dropped and the value is nil.",
        [](Untouched message, Value process) {
          const Cons letter = cons(cons(Fixnum(this_owner().number), message), nil());
          const KernelLock lock;
          ControlBlock& receiver = existing_process(process);
          if (receiver.has_ended) return false;
          letter.init_cdr(receiver.mail);
          gc::store(receiver.mail, letter);
          kernel->notify(receiver);
          return true;
        });

BUILTIN("recmail", "(recmail)", "Whether this process's mailbox has anything in it.",
        []() { return load_shared(this_owner().mail) != nil(); });

BUILTIN("getmail", "(getmail)",
        "Empties this process's mailbox, and returns its list, oldest first.", []() {
          KernelLock lock;
          Value newest_first = std::exchange(this_owner().mail, nil());
          lock.unlock();
          Value letters = nil();
          while (newest_first != nil()) {
            const Cons letter = newest_first.as<Cons>();
            newest_first = letter.cdr();
            gc::store(letter.fields().cdr, std::exchange(letters, letter));
          }
          return letters;
        });

BUILTIN("free_pcb", "(free_pcb process)",
        "Forgets a process that has ended, and its descendants. Their numbers may be used again.",
        [](Value designator) {
          const KernelLock lock;
          ControlBlock& process = existing_process(designator);
          if (!process.has_ended) {
            fail(Fault::process, designator, "the process {} has not ended, so it cannot be freed");
          }
          free_process(process);
        });

BUILTIN("end-processes", "(end-processes)", "Ends and frees all of this process's descendants.",
        []() {
          const KernelLock lock;
          end_descendants(this_owner());
        });

BUILTIN("%spawn", "(%spawn function arguments)", "Starts a child that outlives its parent.",
        [](Value function, Value arguments) {
          const Birth birth{Symbol::make(String::make("spawned")), function, arguments, true};
          start_children({&birth, 1});
          const KernelLock lock;
          return number_or_nil(find_process(birth.name));
        });

BUILTIN("%start-fork", "(%start-fork function arguments)", "Starts a process that has no number.",
        [](Value function, Value arguments) {
          ControlBlock& self = this_process();
          const Value call[] = {function, arguments};
          ControlBlock& child = make_task(
              {share_bindings(self, self.depth()), nil(), &this_owner()}, symbols::work, call);
          const KernelLock lock;
          kernel->admit(child);
          kernel->make_ready(child);
        });

BUILTIN("%is-main-process", "(%is-main-process)",
        "Whether the main process or a branch of it calls.", []() {
          ControlBlock& self = this_process();
          return task_of(self).process->is_main() && !runs_future_in_line(self);
        });

BUILTIN("%has-number", "(%has-number)", "Whether the process that calls has a number of its own.",
        []() { return task_of(this_process()).process->number != 0; });

BUILTIN("%end-process", "(%end-process value frees)",
        "Ends a child, after its clean-ups, with the value. Call %isolate first.",
        [](Untouched value, Value frees) {
          ControlBlock& self = this_process();
          if (boundary_state(self, 0, false)) {
            return leave_branch(self, list({end_process_name.get()->original, value, frees}));
          }
          self.frees_itself = frees != nil();
          return unwind(self, 0, nullptr, value);
        });

BUILTIN("%hold-processes", "(%hold-processes flag)",
        "Says whether the others wait while the main process is busy or at a prompt.",
        [](Value flag) {
          const KernelLock lock;
          kernel->is_holding = flag != nil();
        });

}  // namespace fuda
