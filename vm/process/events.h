// The clock and the descriptors that blocked processes wait for. The caller holds the kernel's
// lock.

#pragma once

#include "vm/error.h"
#include "vm/process/kernel.h"
#include "vm/process/world.h"

namespace fuda {

// What a process awaits when it waits for the descriptor; nil if there is none. It needs no lock.
Value descriptor_request(Retry retry);

// Whether any process is asleep or waiting for input.
bool expects_events();

// Makes ready those whose time or input has come.
void wake_due_processes();

// Sleeps, out of the world and without the lock, until an event is due or the doorbell rings. If
// it expects work, it stays awake for a moment first.
void idle(Worker& worker, KernelLock& lock, bool expects_work);

}  // namespace fuda
