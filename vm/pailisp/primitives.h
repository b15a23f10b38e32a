// The list of PaiLisp's procedures that are written in C++. PRIMITIVE and SHARED, in
// builtins/pailisp/primitive.h, add to it. A row is only a few words until its procedure is wanted.

#pragma once

#include "vm/procedure.h"

namespace fuda {

class Primitive {
 public:
  // The part that is known at compile time.
  struct Row {
    const char* libraries;  // That export it, as in "(scheme base) (scheme r5rs)". May be empty.
    const char* name;
    const char* usage;
    const char* help;
    const char* file;
    const char* utilisp_name;  // Of the builtin that it shares; if null, it has an implementation.
    Builtin::Implementation implementation;
  };

  explicit Primitive(const Row& row) noexcept : row_(row), next_(first_) { first_ = this; }
  Primitive(const Primitive&) = delete;
  Primitive& operator=(const Primitive&) = delete;

  const char* libraries() const { return row_.libraries; }
  const char* name() const { return row_.name; }
  const char* usage() const { return row_.usage; }
  const char* help() const { return row_.help; }
  const char* file() const { return row_.file; }

  // A Builtin, and the same one every time. The VM must be started.
  Procedure procedure();

  static Primitive* first() { return first_; }
  Primitive* next() const { return next_; }

 private:
  static inline constinit Primitive* first_ = nullptr;

  const Row& row_;
  Primitive* next_;
  Builtin* builtin_ = nullptr;
};

}  // namespace fuda
