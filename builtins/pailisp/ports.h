// The ports that Scheme's input and output procedures work on. A port is a Stream.

#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "builtins/pailisp/primitive.h"
#include "vm/io/stream.h"

namespace fuda {

class Port : public Stream {
 public:
  static constexpr const char* description = "a port";
};

using OptionalPort = std::optional<Port>;

// Each is the index of that port in a process's dynamic state.
enum class PortRole : std::uint8_t { input, output, error };

Stream current_port(PortRole role);

// The port given, or else the current one, if it carries that kind of content.
inline Stream choose_port(OptionalPort given, PortRole role, StreamRecord::Content content) {
  const Stream port = given ? *given : current_port(role);
  if (port->content() != content && port->content() != StreamRecord::Content::any) {
    wrong_type(port, content == StreamRecord::Content::text ? "a textual port" : "a binary port");
  }
  return port;
}

}  // namespace fuda
