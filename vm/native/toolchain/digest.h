// BLAKE2b with a result of 256 bits (RFC 7693). Files from `compfile` hold one, so it is fixed.

#pragma once

#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>

namespace fuda::toolchain {

constexpr std::size_t digest_size = 64;  // In hexadecimal digits.

std::string digest(std::string_view bytes);

// Differs if the same bytes are divided among the parts in another way.
std::string digest_parts(std::initializer_list<std::string_view> parts);

}  // namespace fuda::toolchain
