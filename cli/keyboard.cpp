#include "cli/keyboard.h"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cwchar>

#include "vm/error.h"
#include "vm/vm.h"

namespace fuda::cli {
namespace {

constexpr int paste_gap_milliseconds = 15;
constexpr std::size_t longest_key = 8;  // In bytes. More at one time is a paste.
constexpr char control_d = 4;

// An invalid byte stands for itself as a lone surrogate, which no encoding yields.
constexpr wchar_t first_stray_byte = 0xdc00;

// Ctrl-C cancels what was typed ahead of it.
constinit std::atomic<bool> typeahead_cancelled{false};

void handle(int signal, void (*handler)(int), int flags) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = flags;
  sigaction(signal, &action, nullptr);
}

// Whether standard input became readable. Ctrl-C is held back between the test and the wait.
bool await_keys(std::optional<int> milliseconds) {
  sigset_t held;
  sigset_t usual;
  sigemptyset(&held);
  sigaddset(&held, SIGINT);
  pthread_sigmask(SIG_BLOCK, &held, &usual);
  pollfd input{STDIN_FILENO, POLLIN, 0};
  timespec timeout{};
  timeout.tv_nsec = milliseconds.value_or(0) * 1'000'000L;
  const bool ready =
      !interrupt_pending && ppoll(&input, 1, milliseconds ? &timeout : nullptr, &usual) > 0;
  pthread_sigmask(SIG_SETMASK, &usual, nullptr);
  return ready && !interrupt_pending;
}

constexpr auto incomplete = static_cast<std::size_t>(-2);

// The number of bytes in the first character of `text`, or `incomplete`.
std::size_t decode(std::string_view text, wchar_t& character) {
  std::mbstate_t state{};
  const std::size_t count = std::mbrtowc(&character, text.data(), text.size(), &state);
  if (count <= text.size()) return std::max<std::size_t>(count, 1);
  character = first_stray_byte + static_cast<unsigned char>(text.front());
  return count == incomplete ? incomplete : 1;
}

}  // namespace

void catch_interrupts() {
  // With no SA_RESTART, a read that is waiting gives up.
  const auto on_interrupt = [](int /*signal*/) {
    typeahead_cancelled = true;
    request_interrupt();
  };
  handle(SIGINT, on_interrupt, 0);
}

Keyboard::Keyboard() {
  // Having any handler makes these two end a wait for a key.
  const auto do_nothing = [](int /*signal*/) {};
  handle(SIGWINCH, do_nothing, SA_RESTART);
  handle(SIGCONT, do_nothing, SA_RESTART);
}

void Keyboard::begin_line() {
  if (typeahead_cancelled.exchange(false) || waiting().empty()) {
    bytes_.clear();
    taken_ = 0;
  }
  const auto known = static_cast<std::ptrdiff_t>(bytes_.size());
  if (receive(0) != Arrival::bytes) return;
  // A Ctrl-D that was typed in the normal mode is read as a zero byte in raw mode.
  std::replace(bytes_.begin() + known, bytes_.end(), '\0', control_d);
  receive_burst();
}

Keyboard::Event Keyboard::next(wchar_t& key) {
  if (waiting().empty()) {
    const Arrival arrival = receive(std::nullopt);
    if (arrival == Arrival::end_of_input) return Event::end_of_input;
    if (arrival == Arrival::none && !interrupt_pending) return Event::redraw;
    if (waiting().size() > longest_key) receive_burst();
  }
  if (interrupt_pending) return Event::interrupt;
  key = take_key();
  return Event::key;
}

bool Keyboard::is_line_cancelled() { return typeahead_cancelled; }

bool Keyboard::is_pasting() {
  return !waiting().empty() || receive(paste_gap_milliseconds) == Arrival::bytes;
}

Keyboard::Arrival Keyboard::receive(std::optional<int> milliseconds) {
  if (!await_keys(milliseconds)) return Arrival::none;
  std::array<char, 4096> buffer{};
  const ssize_t count = read(STDIN_FILENO, buffer.data(), buffer.size());
  if (count < 0 && (errno == EINTR || errno == EAGAIN)) return Arrival::none;
  if (count <= 0) return Arrival::end_of_input;
  bytes_.append(buffer.data(), static_cast<std::size_t>(count));
  return Arrival::bytes;
}

void Keyboard::receive_burst() {
  while (receive(paste_gap_milliseconds) == Arrival::bytes) {}
}

wchar_t Keyboard::take_key() {
  wchar_t key = 0;
  std::size_t count = decode(waiting(), key);
  while (count == incomplete) {
    count = receive(paste_gap_milliseconds) == Arrival::bytes ? decode(waiting(), key) : 1;
  }
  taken_ += count;
  return key;
}

std::wstring widen(std::string_view text) {
  std::wstring wide;
  while (!text.empty()) {
    wide += L'\0';
    const std::size_t count = decode(text, wide.back());
    text.remove_prefix(count == incomplete ? 1 : count);
  }
  return wide;
}

std::string narrow(std::wstring_view text) {
  std::string bytes;
  for (const wchar_t character : text) {
    std::array<char, MB_LEN_MAX> encoded{};
    std::mbstate_t state{};
    if (character >= first_stray_byte && character <= first_stray_byte + UCHAR_MAX) {
      bytes += static_cast<char>(character - first_stray_byte);
    } else if (const std::size_t count = std::wcrtomb(encoded.data(), character, &state);
               count <= encoded.size()) {
      bytes.append(encoded.data(), count);
    }
  }
  return bytes;
}

}  // namespace fuda::cli
