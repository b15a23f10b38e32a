#include "vm/process/events.h"

#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <chrono>
#include <vector>

#include "gc/cores.h"
#include "vm/error.h"
#include "vm/parallel/forks.h"
#include "vm/process/waiting.h"

namespace fuda {
namespace {

constexpr std::int64_t microseconds_per_second = 1'000'000;
// Busy workers look for input this often. A worker that could get no doorbell naps for this long.
constexpr std::int64_t polling_period = 1000;

std::int64_t last_input_check = 0;

bool is_blocked_on(const ControlBlock& process, Wait wait) {
  return process.state == ControlBlock::State::blocked && process.wait == wait;
}

// Drops the entries of processes that have been woken or ended in some other way.
void drop_stale_entries() {
  std::erase_if(kernel->readers,
                [](const ControlBlock* reader) { return !is_blocked_on(*reader, Wait::input); });
  auto& sleepers = kernel->sleepers;
  while (!sleepers.empty()) {
    const auto [time, sleeper] = *sleepers.begin();
    if (is_blocked_on(*sleeper, Wait::time) && sleeper->awaited == Fixnum(time)) return;
    sleepers.erase(sleepers.begin());
  }
}

pollfd poll_request(Retry retry) {
  return {retry.descriptor, static_cast<short>(retry.is_output ? POLLOUT : POLLIN), 0};
}

void await(Retry retry) {
  pollfd request = poll_request(retry);
  if (others_exist() && poll(&request, 1, 0) <= 0) throw retry;
}

std::vector<pollfd> awaited_descriptors() {
  std::vector<pollfd> descriptors;
  for (const ControlBlock* reader : kernel->readers) {
    const auto request = static_cast<int>(reader->awaited.as<Fixnum>().get());
    descriptors.push_back(poll_request({request / 2, request % 2 != 0}));
  }
  return descriptors;
}

void wake_readers() {
  std::vector<pollfd> descriptors = awaited_descriptors();
  if (poll(descriptors.data(), descriptors.size(), 0) <= 0) return;
  for (std::size_t i = 0; i < descriptors.size(); ++i) {
    if (descriptors[i].revents != 0) kernel->wake(*kernel->readers[i], Wait::input);
  }
  drop_stale_entries();
}

void sleep_unless_rung(Worker& worker, std::span<pollfd> descriptors,
                       std::optional<std::int64_t> delay) {
  if (worker.bell.exchange(Worker::Bell::asleep) != Worker::Bell::rung) {
    const std::int64_t microseconds = std::max<std::int64_t>(delay.value_or(0), 0);
    const timespec timeout{microseconds / microseconds_per_second,
                           microseconds % microseconds_per_second * 1000};
    ppoll(descriptors.data(), descriptors.size(), delay ? &timeout : nullptr, nullptr);
    eventfd_t rings = 0;
    eventfd_read(worker.doorbell, &rings);
  }
  // An exchange, so that what came before a ring is seen.
  worker.bell.exchange(Worker::Bell::silent);
}

}  // namespace

std::int64_t monotonic_microseconds() {
  return std::chrono::steady_clock::now().time_since_epoch() / std::chrono::microseconds(1);
}

// With other threads about, Ctrl-C might not reach this one to end its system call.
bool others_exist() {
  return kernel != nullptr && (kernel->has_company || is_multithreaded || forks_exist);
}

void await_input(int descriptor) { await({descriptor, false}); }
void await_output(int descriptor) { await({descriptor, true}); }

Value descriptor_request(Retry retry) {
  return retry.descriptor < 0 ? nil()
                              : Value(Fixnum(2 * retry.descriptor + (retry.is_output ? 1 : 0)));
}

bool expects_events() {
  drop_stale_entries();
  return !kernel->sleepers.empty() || !kernel->readers.empty();
}

void wake_due_processes() {
  if (!expects_events()) return;
  const std::int64_t now = monotonic_microseconds();
  auto& sleepers = kernel->sleepers;
  for (; !sleepers.empty() && sleepers.begin()->first <= now; sleepers.erase(sleepers.begin())) {
    kernel->wake(*sleepers.begin()->second, Wait::time);
  }
  if (kernel->readers.empty() || now - last_input_check < polling_period) return;
  last_input_check = now;
  wake_readers();
}

void idle(Worker& worker, KernelLock& lock, bool expects_work) {
  if (worker.doorbell < 0) worker.doorbell = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
  drop_stale_entries();
  std::vector<pollfd> descriptors = awaited_descriptors();
  descriptors.push_back({worker.doorbell, POLLIN, 0});
  std::optional<std::int64_t> delay;
  if (!kernel->sleepers.empty()) delay = kernel->sleepers.begin()->first - monotonic_microseconds();
  if (worker.doorbell < 0) delay = std::min(delay.value_or(polling_period), polling_period);
  // Ctrl-C may have come before there was a doorbell to ring.
  if (interrupt_pending && !kernel->is_holding && !kernel->is_finished) delay = 0;
  worker.is_idle = true;
  lock.unlock();
  leave_world();
  {
    const trace::Span span(trace::Activity::wait);
    if (expects_work && delay.value_or(polling_period) >= polling_period) {
      comes_soon(worker.bell, [](Worker::Bell bell) { return bell == Worker::Bell::rung; });
    }
    sleep_unless_rung(worker, descriptors, delay);
  }
  enter_world();
  lock.lock();
  worker.is_idle = false;
  last_input_check = 0;
  wake_due_processes();
}

}  // namespace fuda
