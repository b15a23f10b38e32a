#include "vm/pailisp/primitives.h"

#include "vm/symbols.h"
#include "vm/vm.h"

namespace fuda {

Procedure Primitive::procedure() {
  if (row_.utilisp_name != nullptr) return intern(row_.utilisp_name)->original.as<Procedure>();
  if (builtin_ == nullptr) {
    // UtiLisp's builtins are defined by now, so this one does not become one of them.
    builtin_ = new Builtin(name(), usage(), help(), row_.implementation, file());
    builtin_->install(intern(name()), vm_options().checks);
  }
  return Procedure::of(*builtin_);
}

}  // namespace fuda
