// How UtiLisp spells numbers and characters.

#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "gc/objects.h"
#include "vm/syntax/readtable.h"

namespace fuda {

// The number that a token spells, if any: -12, 3., 2^3 or +0.15^-01. One that is too large for a
// flonum is an infinity.
std::optional<Value> parse_number(std::string_view token, Readtable readtable);

// The part after #x, #o or #b. It is in two's complement: a high first digit makes it negative.
std::optional<Value> parse_twos_complement(std::string_view digits, int radix);

// The part after #\, which is one byte or a name such as Space.
std::optional<Fixnum> parse_character(std::string_view name);

// As in +0.2500000^+01.
void append_flonum(std::string& text, double number, std::size_t digits);

}  // namespace fuda
