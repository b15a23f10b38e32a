// The lock of a stream or of a buffer.

#pragma once

#include <mutex>

#include "gc/shared.h"

namespace fuda {

// It may be held across a system call, and again by the thread that holds it, but only within one
// builtin. Until a second thread starts it does nothing.
class Mutex {
 public:
  void lock() {
    if (is_multithreaded) mutex_.lock();
  }
  void unlock() {
    if (is_multithreaded) mutex_.unlock();
  }

 private:
  std::recursive_mutex mutex_;
};

}  // namespace fuda
