// The files that `compfile` writes. docs/compiling.md gives their format. Every later release must
// read them, so they hold nothing that depends on the CPU or on this build.

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <cstdio>
#include <string>

#include "builtins/builtin.h"
#include "builtins/text.h"
#include "vm/io/descriptor.h"
#include "vm/io/source_text.h"
#include "vm/lists.h"
#include "vm/native/toolchain/digest.h"
#include "vm/syntax/printer.h"

namespace fuda {
namespace {

constexpr std::string_view compiled_signature = "Fuda compiled file, version ";
constexpr std::size_t compiled_version = 1;

// The source file's name, the definitions that it borrows, and its text.
using Sections = std::array<std::string, 3>;

void check_file(int error, std::string_view action, StringLike path) {
  if (error != 0) fail(Fault::open_close, path, failure_message(action, "{}", error));
}

std::string bytes_of_file(StringLike path) {
  OutputBuffer::drain_all(WhenFull::retry);
  Descriptor file;
  check_file(file.open(path.view(), O_RDONLY | O_NONBLOCK), "open", path);
  if (!file.is_regular_file()) fail(Fault::open_close, path, "{} is not a regular file");
  std::string bytes;
  for (;;) {
    const Chunk chunk = read_chunk(file.number());
    check_file(chunk.error, "read", path);
    if (chunk.bytes.empty()) return bytes;
    bytes += chunk.bytes;
    gc::require_room(bytes.size());
  }
}

// A failure leaves an earlier file of that name as it was.
void replace_file(StringLike path, std::string_view bytes) {
  const std::string name(path.view());
  const std::string draft = name + "." + std::to_string(gettid());
  Descriptor file;
  check_file(file.open(draft, O_WRONLY | O_CREAT | O_TRUNC), "write", path);
  int error = 0;
  while (!bytes.empty() && error == 0) {
    const ssize_t count = write(file.number(), bytes.data(), bytes.size());
    if (count >= 0) bytes.remove_prefix(count);
    if (count < 0 && errno != EINTR) error = errno;
  }
  if (error == 0) error = file.close();
  if (error == 0 && std::rename(draft.c_str(), name.c_str()) != 0) error = errno;
  if (error != 0) unlink(draft.c_str());
  check_file(error, "write", path);
}

std::string encode_compiled(const Sections& sections) {
  std::string body;
  for (const std::string& section : sections) {
    body += std::to_string(section.size()) + "\n" + section + "\n";
  }
  return std::string(compiled_signature) + std::to_string(compiled_version) + "\n" +
         toolchain::digest(body) + "\n" + body;
}

Sections decode_compiled(std::string_view rest, Value path) {
  const auto require = [&](bool condition) {
    if (!condition) fail(Fault::open_close, path, "{} is damaged; compile its source again");
  };
  const auto take = [&](std::size_t size) {
    require(size < rest.size() && rest[size] == '\n');
    return std::exchange(rest, rest.substr(size + 1)).substr(0, size);
  };
  const auto take_number = [&] {
    const std::string_view line = take(rest.find('\n'));
    std::size_t number = 0;
    require(std::from_chars(line.begin(), line.end(), number).ec == std::errc());
    return number;
  };
  if (!rest.starts_with(compiled_signature)) {
    fail(Fault::open_close, path, "{} is not a file that Fuda's compfile has written");
  }
  rest.remove_prefix(compiled_signature.size());
  if (take_number() > compiled_version) {
    fail(Fault::open_close, path, "{} was compiled by a later release of Fuda");
  }
  const std::string_view digest = take(toolchain::digest_size);
  require(digest == toolchain::digest(rest));
  Sections sections;
  for (std::string& section : sections) section = take(take_number());
  return sections;
}

bool has_compiled_signature(std::string_view path) {
  Descriptor file;
  if (file.open(path, O_RDONLY | O_NONBLOCK) != 0 || !file.is_regular_file()) return false;
  return read_chunk(file.number()).bytes.starts_with(compiled_signature);
}

std::pair<std::int64_t, std::int64_t> time_of_change(StringLike path) {
  struct stat status {};
  stat(std::string(path.view()).c_str(), &status);
  return {status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
}

}  // namespace

BUILTIN("%file-text", "(%file-text file)", "The program in file, as a string.",
        [](StringLike file) {
          const std::string bytes = bytes_of_file(file);
          if (looks_binary(bytes)) fail(Fault::open_close, file, "{} is a binary file");
          return String::make(decode_source(bytes));
        });

BUILTIN("%standard-text", "(%standard-text x)", "x in the standard syntax, with every digit.",
        [](Value object) { return String::make(to_text(object, {.digits = 17})); });

BUILTIN("%write-compiled", "(%write-compiled file name borrowed text)", "Writes a compiled file.",
        [](StringLike file, StringLike name, String borrowed, String text) {
          replace_file(file,
                       encode_compiled({std::string(name.view()), std::string(borrowed.view()),
                                        std::string(text.view())}));
        });

BUILTIN("%read-compiled", "(%read-compiled file)", "The list (name borrowed text).",
        [](StringLike file) {
          ListBuilder strings;
          for (const std::string& section : decode_compiled(bytes_of_file(file), file)) {
            strings.add(String::make(section));
          }
          return strings.finish();
        });

BUILTIN("%is-compiled-file", "(%is-compiled-file x)", "Whether x names a file from compfile.",
        [](Value file) {
          if (!file.is<StringLike>()) return false;
          const std::string_view path = file.as<StringLike>().view();
          return path.ends_with(".o") && has_compiled_signature(path);
        });

BUILTIN("%is-newer-file", "(%is-newer-file a b)", "Whether a exists, and was changed after b.",
        [](StringLike a, StringLike b) { return time_of_change(a) > time_of_change(b); });

}  // namespace fuda
