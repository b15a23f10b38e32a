#include "vm/io/input.h"

#include "gc/heap.h"

namespace fuda {
namespace {

// The consumed part of a longer line is not kept for `current_line`.
constexpr std::size_t longest_kept_line = std::size_t{64} * 1024;

bool continues_utf8_character(char byte) { return (static_cast<unsigned char>(byte) >> 6) == 2; }

}  // namespace

void Input::start(std::string_view text, const std::string* file) {
  text_ = text;
  next_ = 0;
  supplier_ = nullptr;
  std::string().swap(buffer_);
  inside_form_ = false;
  progress_ = {};
  position_ = {file, 1, 1};
  counted_ = 0;
}

void Input::start(Supplier& supplier, const std::string* file) {
  start(std::string_view(), file);
  supplier_ = &supplier;
}

bool Input::refill() {
  if (supplier_ == nullptr) return false;
  gc::require_room(buffer_.size());
  const std::string_view more = supplier_->supply(inside_form_);
  if (more.empty()) return false;

  position();
  const std::size_t line = line_start(next_);
  const std::size_t dropped = next_ - line > longest_kept_line ? next_ : line;
  buffer_.erase(0, dropped).append(more);
  text_ = buffer_;
  next_ -= dropped;
  search_start_ -= dropped;
  counted_ = next_;
  return true;
}

std::size_t Input::line_start(std::size_t index) const {
  const std::size_t newline = text_.substr(0, index).rfind('\n');
  return newline == std::string_view::npos ? 0 : newline + 1;
}

// Until the next line has come, the last one is current.
std::size_t Input::index_in_current_line() const {
  return next_ == text_.size() && text_.ends_with('\n') ? next_ - 1 : next_;
}

std::size_t Input::column() const {
  const std::size_t here = index_in_current_line();
  return here - line_start(here);
}

std::string_view Input::current_line() const {
  const std::size_t here = index_in_current_line();
  const std::size_t start = line_start(here);
  return text_.substr(start, text_.find('\n', here) - start);
}

// Nothing is consumed until the line is whole, so an interrupted call loses nothing.
std::optional<std::string_view> Input::take_line() {
  std::size_t& searched = progress(Search::newline).bytes;
  while (peek(searched) != end) {
    const std::string_view text = buffered();
    const std::size_t newline = text.find('\n', searched);
    if (newline != std::string_view::npos) {
      skip(newline + 1);
      return text.substr(0, newline);
    }
    searched = text.size();
  }
  return std::nullopt;
}

std::optional<SourcePosition> Input::position() {
  if (position_.file == nullptr) return std::nullopt;
  for (const char byte : text_.substr(counted_, next_ - counted_)) {
    if (byte == '\n') {
      ++position_.line;
      position_.column = 1;
    } else if (!continues_utf8_character(byte)) {
      ++position_.column;
    }
  }
  counted_ = next_;
  return position_;
}

}  // namespace fuda
