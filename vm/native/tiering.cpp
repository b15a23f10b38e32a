// Decides what to translate, and when. Nothing is translated yet, so all code is interpreted.

#include "vm/native/native.h"

#include "gc/symbol.h"

namespace fuda::native {

void watch(const Code& /*code*/) {}
void pass_gate(Process& /*process*/) {}
void install_finished_modules() {}
void forget(const Code& /*code*/) {}
void forget_all() {}
void forget_users_of_global(Symbol /*name*/) {}
bool compile(Function& /*function*/) { return false; }
void revert(Function& /*function*/) {}
std::vector<const void*> machine_code(Function& /*function*/) { return {}; }
std::uint64_t function_count() { return 0; }
bool is_running() { return false; }
const Code* code_at(const void* /*pc*/) { return nullptr; }

}  // namespace fuda::native
