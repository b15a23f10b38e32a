// The steps from which lisp/utilisp/parallel.l builds the parallel constructs (vm/parallel/).

#include "builtins/builtin.h"
#include "builtins/errors.h"
#include "vm/lists.h"
#include "vm/names.h"
#include "vm/parallel/exits.h"
#include "vm/parallel/exlambda.h"
#include "vm/parallel/futures.h"
#include "vm/parallel/strategy.h"
#include "vm/process/family.h"
#include "vm/process/kernel.h"
#include "vm/process/regions.h"
#include "vm/saved_frames.h"

namespace fuda {
namespace {

KnownSymbol signal_again_name("%signal-again");

// The error of a future, which each of its touchers signals.
struct KeptError final : Pinned {
  explicit KeptError(SignalledError kept) : Pinned(Kind::internal), error(std::move(kept)) {}
  void trace(gc::Visitor& visitor) override {
    visitor.visit(error.culprit);
    visitor.visit(error.place);
  }
  SignalledError error;
};

Value failure_for(SignalledError error) {
  if (!error.position) error.position = summarise_calls().position;
  return list(
      {signal_again_name.get()->original, make_pinned<KeptError>(std::move(error))->to_value()});
}

template <class T>
T& internal(Value value) {
  auto* const object = value.is<ObjectOf<Kind::internal>>()
                           ? dynamic_cast<T*>(Pinned::from_value(value, Tag::object))
                           : nullptr;
  if (object == nullptr) wrong_type(value, "an object of the library's own");
  return *object;
}

}  // namespace

// Structured constructs --------------------------------------------------------------------------

BUILTIN("%begin-fork", "(%begin-fork)", "Tells the strategy of the construct that begins here.",
        []() { return strategy().begin_fork(this_process()); });

BUILTIN("%state-at-join", "(%state-at-join group)", "The dynamic state in which %join starts.",
        [](Value value) {
          const Group& group = internal<Group>(value);
          return group.lifted_frames != nil() ? current_process->dynamic_state : group.state;
        });

BUILTIN("%next-branch", "(%next-branch group value)",
        "Ends the home's branch, and gives the frames of its next one, or nil.",
        [](Value group, Untouched value) {
          return next_branch(this_process(), internal<Group>(group), value);
        });

BUILTIN("%restore", "(%restore frames)", "Runs frames that are on the heap.",
        [](Value frames) { return restore_frames(*current_process, frames, nil()); });

BUILTIN("%close-group", "(%close-group group)", "Gives nil while the home must wait.",
        [](Value group) { return close_group(this_process(), internal<Group>(group)); });

BUILTIN("%group-exit", "(%group-exit group)",
        "Nil, or the (call . dynamic-state) that the construct ends with.",
        [](Value group) { return internal<Group>(group).exit(); });

BUILTIN("%group-value", "(%group-value group)", "The construct's value, or a vector of all.",
        [](Value group) { return internal<Group>(group).value(); });

BUILTIN("%leave-branch", "(%leave-branch call)", "Unwinds to the innermost boundary.",
        [](Cons call) { return leave_branch(this_process(), call); });

BUILTIN("%cancel-branch", "(%cancel-branch)", "The same, for a branch that has been killed.",
        []() { return cancel_branch(this_process()); });

// Futures ----------------------------------------------------------------------------------------

BUILTIN("%begin-future", "(%begin-future)", "A future for the construct that begins here.",
        []() -> Value {
          const Future future = make_future(this_process());
          strategy().begin_future(this_process(), future);
          return future;
        });

BUILTIN("%isolate", "(%isolate)",
        "If this is a future on another's stacks, gives it its own process.", []() {
          return runs_future_in_line(this_process()) ? stop_for(Wait::isolation, nil()) : nil();
        });

BUILTIN("%followed", "(%followed object)", "What the object stands for so far.",
        [](Untouched object) { return followed(object); });

BUILTIN("%is-future", "(%is-future object)", "Whether it is one, determined or not.",
        [](Untouched object) { return object.is<Future>(); });

BUILTIN("%claim", "(%claim future)",
        "Nil, or the frames that the caller must run, whose dynamic state is then in force.",
        [](Untouched future) -> Value {
          if (!is_unclaimed(future)) return nil();
          const Value body = claim_future(this_process(), future.as<Future>());
          if (body == nil()) return body;
          current_process->dynamic_state = body.as<FutureBody>().heritage().state;
          return body.as<FutureBody>().frames();
        });

BUILTIN("%await-future", "(%await-future future description)",
        "Gives the future's failure, or else is as %await-event.",
        [](Untouched future, String description) -> Value {
          if (!future.is<Future>()) return nil();
          return await_future(this_process(), future.as<Future>(), description);
        });

BUILTIN("make-placeholder", "(make-placeholder)", "A future that only determine! gives a value.",
        []() -> Value {
          start_touching();
          return Future::make(nil());
        });

BUILTIN("determine!", "(determine! placeholder value)",
        "Gives the placeholder its value, unless it has one. Returns nil.",
        [](Untouched placeholder, Untouched value) { determine(placeholder, value); });

// Errors, as vm/parallel/exits.h describes them. The variable is that of UtiLisp's handler, or nil.

BUILTIN("%expose", "(%expose variable)",
        "Gives t if each boundary before the handler has its record, and else makes some.",
        [](Value variable) {
          const std::optional<Wait> wait = Raise(this_process(), variable).preparation();
          return wait ? stop_for(*wait, nil()) : t();
        });

BUILTIN("%is-needed", "(%is-needed variable)", "After nil, wait and then call %stop-waiting.",
        [](Value variable) { return Raise(this_process(), variable).is_needed(); });

BUILTIN("%stop-waiting", "(%stop-waiting)", "Ends the wait of an error.",
        []() { Raise::stop_waiting(this_process()); });

BUILTIN("%fails-future", "(%fails-future variable)", "Whether the handler is outside this future.",
        [](Value variable) { return Raise(this_process(), variable).fails_future(); });

BUILTIN("%failure-for", "(%failure-for variable culprit place)",
        "A call that signals the error again.",
        [](Symbol variable, Untouched culprit, Untouched place) {
          return failure_for(error_for_handler(variable, culprit, place));
        });

BUILTIN("%end-futures-if-exhausted", "(%end-futures-if-exhausted)",
        "If this process is handling an exhausted heap, ends the other futures with that error.",
        []() {
          if (last_error().fault != Fault::heap_exhausted || current_process->reserves == 0) return;
          const Value failure = failure_for(last_error());
          const KernelLock lock;
          for (const ControlBlock* process : kernel->live) {
            if (process->number != 0 || !is_open_future(process->task->future)) continue;
            fail_future(process->task->future.as<Future>(), failure);
          }
          end_tasks(*kernel->main);
        });

BUILTIN("%signal-again", "(%signal-again kept-error)", "Signals it.", [](Value kept) -> Value {
  const SignalledError& error = internal<KeptError>(kept).error;
  throw LispError{error.fault, error.culprit, error.cause, error.position, error.place};
});

// The kernel -------------------------------------------------------------------------------------

BUILTIN("%make-exclusion", "(%make-exclusion)", "The lock of an exlambda.",
        []() { return make_pinned<Exclusion>()->to_value(); });

BUILTIN("%try-exclusion", "(%try-exclusion lock)", "After nil, the process is in its queue.",
        [](Value lock) { return internal<Exclusion>(lock).try_enter(this_process()); });

BUILTIN("%leave-queue", "(%leave-queue lock)", "Gives up any place in its queue.",
        [](Value lock) { internal<Exclusion>(lock).leave_queue(this_process()); });

BUILTIN("%leave-exlambda", "(%leave-exlambda lock)", "Undoes one entry.",
        [](Value lock) { internal<Exclusion>(lock).leave(this_process()); });

BUILTIN("%this-task", "(%this-task)", "After %isolate: the running process or stolen branch.",
        []() { return task_of(this_process()), this_process().to_value(); });

BUILTIN("%works-with?", "(%works-with? task)", "#t if it and the caller are of one process.",
        [](Value task) {
          return constants::truth(process_in(task).task->process ==
                                  task_of(this_process()).process);
        });

BUILTIN("%send-errand", "(%send-errand task call)", "Makes it drop its work for the call.",
        [](Value task, Cons call) { send_errand(process_in(task), call); });

}  // namespace fuda
