// Keeps track of the modules, and sees each through the C compiler. All of it is for holders of the
// CompilerLock.

#pragma once

#include <vector>

#include "vm/native/module.h"

namespace fuda::native {

// Those that have been translated, and are neither withdrawn nor garbage.
const std::vector<Module*>& modules();

// False while so many are loaded that more might leave the process short of mappings.
bool has_room_for_modules();

// Makes a module of the first codes, and of as many of the others as fit. It takes those out of the
// list. The module is installed if it is in the cache, and otherwise is waiting.
Module& make_module(std::vector<const Code*>& codes);

// Has the compiler build the module, in the background and when its turn comes.
void queue(Module& module);
// Starts the compiler at once. Wait for `Module::build`, and then call `tend_builds`.
void build_now(Module& module);
// Installs what has been built, and starts what has been queued.
void tend_builds();

// Modules that are made from now on can run while turns are being counted.
void count_turns();

void withdraw(Module& module);

std::uint64_t installed_functions();

}  // namespace fuda::native
