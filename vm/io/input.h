// Bytes on their way in, with any amount of lookahead.

#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "vm/source_map.h"

namespace fuda {

class Input {
 public:
  static constexpr int end = -1;

  class Supplier {
   public:
    // The next bytes, valid until the next call; none at the end of the input.
    virtual std::string_view supply(bool inside_form) = 0;
    // Whether `supply` would not have to wait.
    virtual bool is_ready() = 0;

   protected:
    ~Supplier() = default;
  };

  Input() = default;
  Input(const Input&) = delete;
  Input& operator=(const Input&) = delete;

  // Starts again, on text that the caller keeps alive or on a supplier. With a file name, the
  // input knows its lines and columns.
  void start(std::string_view text, const std::string* file = nullptr);
  void start(Supplier& supplier, const std::string* file = nullptr);

  // The text given to `start` is now at another address.
  void relocate(std::string_view text) { text_ = text; }

  // A byte, or `end`. It waits for the supplier if it has to.
  int peek(std::size_t ahead = 0) {
    while (next_ + ahead >= text_.size()) {
      if (!refill()) return end;
    }
    return static_cast<unsigned char>(text_[next_ + ahead]);
  }
  // Consumes bytes that `peek` has seen.
  void skip(std::size_t count = 1) { next_ += count; }
  int take() {
    const int byte = peek();
    if (byte != end) skip();
    return byte;
  }

  // The rest of the line without its newline, valid until the next call. Nothing if the input ends
  // before a newline.
  std::optional<std::string_view> take_line();

  // A search that has to wait for input may be abandoned and begun again. It consumes nothing until
  // it succeeds, and notes here how far it has looked, so that it looks at each byte once.
  enum class Search : std::uint8_t { newline, line_end, characters };
  struct Progress {
    std::size_t bytes = 0;
    std::size_t characters = 0;
  };
  Progress& progress(Search search) {
    if (search != search_ || search_start_ != next_) progress_ = {};
    search_ = search;
    search_start_ = next_;
    return progress_;
  }

  // Whether `peek` would not have to wait for a byte that follows those it has seen.
  bool is_ready(std::size_t ahead = 0) const {
    return next_ + ahead < text_.size() || supplier_ == nullptr || supplier_->is_ready();
  }
  // What can be consumed without waiting.
  std::string_view buffered() const { return text_.substr(next_); }
  // As much of the line around the next byte as is in the buffer.
  std::string_view current_line() const;
  // How many bytes of that line have been consumed.
  std::size_t column() const;
  // Of the next byte, in text given to `start`.
  std::size_t offset() const { return next_; }
  // Of the next byte, if the input has a file name.
  std::optional<SourcePosition> position();

  // A terminal prompts differently for the rest of a form.
  void set_inside_form(bool inside) { inside_form_ = inside; }

 private:
  bool refill();
  std::size_t index_in_current_line() const;
  std::size_t line_start(std::size_t index) const;

  std::string_view text_;
  std::size_t next_ = 0;
  Supplier* supplier_ = nullptr;
  std::string buffer_;
  bool inside_form_ = false;
  Search search_ = Search::newline;
  std::size_t search_start_ = 0;
  Progress progress_;
  // Lines are counted on demand: `position_` is that of the byte at `counted_`.
  SourcePosition position_{nullptr, 1, 1};
  std::size_t counted_ = 0;
};

}  // namespace fuda
