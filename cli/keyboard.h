// The keys that reach the line editor, and Ctrl-C.

#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace fuda::cli {

// Makes Ctrl-C interrupt the VM.
void catch_interrupts();

// Reads standard input while the terminal is in raw mode. It takes in a whole paste at once:
// between two lines the terminal is in its normal mode, where it would echo the rest and cut long
// lines.
class Keyboard {
 public:
  enum class Event { key, end_of_input, interrupt, redraw };

  Keyboard();

  // Call when the terminal has just gone into raw mode.
  void begin_line();
  // Waits for a key. `redraw` follows a change of the window's size, or Ctrl-Z.
  Event next(wchar_t& key);
  bool has_key() const { return !waiting().empty(); }
  // Whether Ctrl-C has been pressed since `begin_line`.
  static bool is_line_cancelled();
  // Whether more input follows faster than anyone types.
  bool is_pasting();

 private:
  enum class Arrival { bytes, none, end_of_input };

  Arrival receive(std::optional<int> milliseconds);
  void receive_burst();
  wchar_t take_key();
  std::string_view waiting() const { return std::string_view(bytes_).substr(taken_); }

  std::string bytes_;
  std::size_t taken_ = 0;
};

// Between the locale's encoding and wide characters. Bytes that are not valid in it survive the
// round trip, since strings are bytes.
std::wstring widen(std::string_view text);
std::string narrow(std::wstring_view text);

}  // namespace fuda::cli
