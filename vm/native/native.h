// The native tier: bytecode that runs hot is translated to C, compiled and loaded. docs/native.md
// explains it. This header is all that the rest of the VM needs, apart from feedback.h.
//
//   tiering      decides what to translate, and when   workshop  sees modules through the compiler
//   outline      liveness and the shape of one Code    facts     what is known of a slot
//   translator   writes the C for one routine          prelude   the macros that the text uses
//   translation  gathers routines into one text        module    one loaded text and its tables
//   builtins     which of them native code may call    runtime   the ways in and out
//   shortcuts    their usual cases, in C               feedback  what operands a site has met
//   crossing     what the runtime's two files share
//
// Native code does only common cases, and keeps its frames in C variables. For anything else it
// leaves: each routine on the C stack writes its frames out and returns, and the interpreter goes
// on from them. So no native code is running at a safepoint, and nothing moves under it.

#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

namespace fuda {
class Code;
class Function;
class Symbol;
struct Process;
}  // namespace fuda

namespace fuda::native {

// Starts to count the passes through the Polls of new code.
void watch(const Code& code);

// The process is just past a Poll whose countdown has run out. Runs native code if there is any,
// and leaves the process at the instruction that the interpreter is to run next.
void pass_gate(Process& process);

// Set when the C compiler has finished something. The next safepoint then installs it.
inline constinit std::atomic<bool> has_news = false;
void install_finished_modules();

// These drop the native code that was made from the code, or all of it. A thread that is running
// it goes on until it leaves, so stop the world if that would be wrong.
void forget(const Code& code);
void forget_all();
// The same for code that takes the variable for never bound or, in PaiLisp, never changed. Other
// threads leave it at their next Polls.
void forget_users_of_global(Symbol name);

// Translates the function now, and waits. False if it stays interpreted.
bool compile(Function& function);
void revert(Function& function);

// The C functions that the function has been compiled to.
std::vector<const void*> machine_code(Function& function);

// How many times a function has been given native code.
std::uint64_t function_count();

// Whether this thread is in native code or in a builtin that it has called. Safe in a signal
// handler.
bool is_running();

}  // namespace fuda::native
