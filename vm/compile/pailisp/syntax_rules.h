// Macros, as `syntax-rules` makes them.

#pragma once

#include <memory>

#include "vm/compile/ir.h"
#include "vm/compile/pailisp/scope.h"

namespace fuda::pailisp {

struct RuleSet;

class Macro final : public Pinned {
 public:
  // `rules` is the cdr of the `syntax-rules` form. Signals an error if it is malformed.
  Macro(Value rules, Scope& scope, const Origin* origin);
  // One of Fuda's library, whose definition is read when it is first used.
  explicit Macro(std::string_view definition);
  ~Macro() override;

  // What the form means, where it stands in `scope`.
  Value expand(Cons form, Scope& scope, const Origin* origin);

  void trace(gc::Visitor& visitor) override;

 private:
  std::string_view definition_;
  std::unique_ptr<RuleSet> rules_;
};

}  // namespace fuda::pailisp
