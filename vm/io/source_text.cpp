#include "vm/io/source_text.h"

#include <iconv.h>

#include <algorithm>
#include <cstddef>
#include <utility>

#include "vm/utf8.h"

namespace fuda {
namespace {

constexpr std::string_view utf8_mark = "\xef\xbb\xbf";
constexpr std::string_view utf16_little_mark = "\xff\xfe";
constexpr std::string_view utf16_big_mark = "\xfe\xff";
constexpr char control_z = '\x1a';

std::string utf16_to_utf8(std::string_view bytes, bool big_endian) {
  const auto unit = [&](std::size_t index) -> char32_t {
    if (index + 1 >= bytes.size()) return replacement_character;
    const char32_t first = static_cast<unsigned char>(bytes[index]);
    const char32_t second = static_cast<unsigned char>(bytes[index + 1]);
    return big_endian ? first << 8 | second : second << 8 | first;
  };
  std::string text;
  for (std::size_t i = 0; i < bytes.size(); i += 2) {
    char32_t code = unit(i);
    if ((code & 0xfc00) == 0xd800 && (unit(i + 2) & 0xfc00) == 0xdc00) {
      i += 2;
      code = 0x10000 + ((code & 0x3ff) << 10 | (unit(i) & 0x3ff));
    } else if ((code & 0xf800) == 0xd800) {
      code = replacement_character;
    }
    append_utf8(text, code);
  }
  return text;
}

std::string without_mark(std::string_view bytes) {
  if (bytes.starts_with(utf16_little_mark) || bytes.starts_with(utf16_big_mark)) {
    return utf16_to_utf8(bytes.substr(utf16_big_mark.size()), bytes.starts_with(utf16_big_mark));
  }
  while (bytes.starts_with(utf8_mark)) bytes.remove_prefix(utf8_mark.size());
  return std::string(bytes);
}

// CP/M fills a file's last record with Ctrl-Z, and an editor may add a line end after it.
void drop_closing_control_z(std::string& text) {
  const std::size_t last = text.find_last_not_of("\x1a\r\n");
  const std::size_t first = text.find(control_z, last == std::string::npos ? 0 : last);
  if (first != std::string::npos) text.resize(first);
}

// Where lines end in LF, a CR by itself is data, as in a string that holds one.
void unify_line_ends(std::string& text) {
  if (text.find('\r') == std::string::npos) return;
  const bool cr_ends_lines = std::ranges::count(text, '\r') > std::ranges::count(text, '\n');
  std::size_t size = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[size++] = text[i] == '\r' && cr_ends_lines ? '\n' : text[i];
  }
  text.resize(size);
}

// ISO-2022-JP text has escapes and shifts.
bool is_odd_control(char byte) {
  constexpr std::string_view usual = "\a\b\t\n\v\f\r\x0e\x0f\x1a\x1b";
  return static_cast<unsigned char>(byte) < ' ' && usual.find(byte) == std::string_view::npos;
}

std::string name_for_iconv(std::string name) {
  // What iconv calls Shift-JIS has a yen sign in place of the backslash.
  static constexpr std::pair<std::string_view, std::string_view> aliases[] = {
      {"sjis", "cp932"},     {"shift_jis", "cp932"},     {"shift-jis", "cp932"},
      {"latin-1", "latin1"}, {"iso-latin-1", "latin1"},  {"latin-2", "latin2"},
      {"latin-9", "latin9"}, {"mac-roman", "macintosh"}, {"euc-japan", "euc-jp"}};
  for (char& byte : name) byte = static_cast<char>(byte >= 'A' && byte <= 'Z' ? byte | 0x20 : byte);
  for (const std::string_view line_ends : {"-unix", "-dos", "-mac"}) {
    if (name.ends_with(line_ends)) name.erase(name.size() - line_ends.size());
  }
  for (const auto& [alias, known] : aliases) {
    if (name == alias) return std::string(known);
  }
  return name;
}

}  // namespace

bool looks_binary(std::string_view start) {
  constexpr std::size_t sample_bytes = 8192;
  const std::string sample = without_mark(start.substr(0, sample_bytes));
  // Random bytes have one in twelve.
  const auto odd = static_cast<std::size_t>(std::ranges::count_if(sample, is_odd_control));
  return sample.find('\0') != std::string::npos || (odd > 2 && odd > sample.size() / 25);
}

bool has_byte_order_mark(std::string_view bytes) {
  return bytes.starts_with(utf8_mark) || bytes.starts_with(utf16_little_mark) ||
         bytes.starts_with(utf16_big_mark);
}

std::string decode_source(std::string_view bytes) {
  std::string text = without_mark(bytes);
  drop_closing_control_z(text);
  unify_line_ends(text);
  if (!text.ends_with('\n')) text += '\n';
  return text;
}

std::optional<std::string> declared_encoding(std::string_view text) {
  constexpr std::string_view name_bytes =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_";
  std::string_view head = text.substr(0, text.find('\n', text.find('\n') + 1));
  const std::size_t mark = std::min(head.find("coding:"), head.find("coding="));
  if (mark == std::string_view::npos) return std::nullopt;
  head = head.substr(std::min(head.find_first_not_of(" \t", mark + 7), head.size()));
  const std::string name(head.substr(0, head.find_first_not_of(name_bytes)));
  // ISO-2022-JP has seven bits, and shifts with escapes.
  const auto is_plain = [](char byte) { return (byte & 0x80) == 0 && byte != '\x1b'; };
  if (std::ranges::all_of(text, is_plain) || name.empty() || name_for_iconv(name) == "utf-8")
    return std::nullopt;
  return name;
}

std::optional<std::string> convert_to_utf8(std::string text, const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", name_for_iconv(encoding).c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string result(4 * text.size(), '\0');
  char* from = text.data();
  char* to = result.data();
  std::size_t unread = text.size();
  std::size_t room = result.size();
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  if (unread > 0) return std::nullopt;
  result.resize(result.size() - room);
  return result;
}

}  // namespace fuda
