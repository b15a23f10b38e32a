// The symbols that the compiler and the interpreter refer to.

#pragma once

#include "vm/symbols.h"

namespace fuda::symbols {

inline KnownSymbol plus("+");
inline KnownSymbol minus("-");
inline KnownSymbol at_least(">=");
inline KnownSymbol atom("atom");
inline KnownSymbol car("car");
inline KnownSymbol cdr("cdr");
inline KnownSymbol cond("cond");
inline KnownSymbol cons("cons");
inline KnownSymbol consp("consp");
inline KnownSymbol cr("cr");
inline KnownSymbol eq("eq");
inline KnownSymbol argument_type("err:argument-type");
inline KnownSymbol eval("eval");
inline KnownSymbol exit("exit");
inline KnownSymbol gc_hook("gc-hook");
inline KnownSymbol let("let");
inline KnownSymbol lets("lets");
inline KnownSymbol loop("loop");
inline KnownSymbol main("main");
inline KnownSymbol match("match");
inline KnownSymbol ncons("ncons");
inline KnownSymbol otherwise("otherwise");
inline KnownSymbol prog("prog");
inline KnownSymbol progn("progn");
inline KnownSymbol putd("putd");
inline KnownSymbol leave("return");
inline KnownSymbol selectq("selectq");
inline KnownSymbol setq("setq");
inline KnownSymbol unwind_protect("unwind-protect");

// What the library (lisp/) and builtins/control.cpp supply to the VM.
inline KnownSymbol after_gc("%after-gc");
inline KnownSymbol attend("%attend");
inline KnownSymbol begin_fork("%begin-fork");
inline KnownSymbol begin_future("%begin-future");
inline KnownSymbol call_frames("%call-frames");
inline KnownSymbol continue_("%continue");
inline KnownSymbol defer("%defer");
inline KnownSymbol enter_region("%enter-region");
inline KnownSymbol expand("%expand");
inline KnownSymbol fail("%fail");
inline KnownSymbol fatal("%fatal");
inline KnownSymbol go("%go");
inline KnownSymbol hook_and_resume("%hook-and-resume");
inline KnownSymbol interrupt("%interrupt");
inline KnownSymbol isolate("%isolate");
inline KnownSymbol join("%join");
inline KnownSymbol leave_region("%leave-region");
inline KnownSymbol regain("%regain");
inline KnownSymbol retry("%retry");
inline KnownSymbol run_branch("%run-branch");
inline KnownSymbol signal("%signal");
inline KnownSymbol signal_and_stop("%signal-and-stop");
inline KnownSymbol splice("%splice");
inline KnownSymbol touch_and_resume("%touch-and-resume");
inline KnownSymbol unwind("%unwind");
inline KnownSymbol work("%work");

}  // namespace fuda::symbols
