// One reading of a function's source: its IR, what that takes for granted, and its code.

#pragma once

#include <cstdint>
#include <map>
#include <memory_resource>
#include <mutex>
#include <span>
#include <vector>

#include "gc/pinned.h"
#include "vm/compile/ir.h"
#include "vm/interp/code.h"
#include "vm/procedure.h"

namespace fuda {

class Function;

// Held while a unit is made or changed, and while a definition changes. No Lisp code runs
// meanwhile.
class CompilerLock : public std::lock_guard<std::recursive_mutex> {
 public:
  CompilerLock() : lock_guard(mutex_) {}

 private:
  static inline std::recursive_mutex mutex_;
};

// Something about a symbol that compiled code relies on.
struct Assumption {
  enum class Kind : std::uint8_t {
    definition,  // It has this definition: it is this macro, special form or open-coded builtin.
    function,    // It names some function. Calls are linked to the present one.
    unobserved,  // No other function refers to it as a variable.
  };
  Kind kind;
  Value symbol;
  Value definition;
};

// Where the variables around a parallel construct are, for the code of each of its branches.
struct Surroundings {
  Slot mark = 0;
  std::vector<std::pair<const Node*, Slot>> variables;
};

class Unit final : public Pinned {
 public:
  explicit Unit(Function* owner) : Pinned(Kind::internal), function(owner) {}

  Node* make_node(NodeKind kind, std::span<Node* const> operands, const Origin* origin);
  std::span<Node*> copy(std::span<Node* const> nodes);
  const Origin* make_origin(Value form, const Origin* outer);
  // The branches have their operands already.
  Node* make_fork(Rule rule, std::span<Node* const> branches, std::size_t kept,
                  const Origin* origin);
  std::size_t node_count() const { return node_count_; }

  void assume(Assumption assumption);
  // Whether the IR still means what the source does.
  bool is_current() const;
  // Call after adding nodes.
  void finish_analysis();

  Code& code(Variant variant);
  // The best code for a new call.
  Code& latest_code() { return code({expansions, expansions, false, starts_closed}); }
  // Forgets the code. Running frames keep theirs.
  void retire_code();

  void trace(gc::Visitor& visitor) override;

  Function* const function;
  std::span<Node*> parameters;  // Variables. A rest parameter is the last, and optional.
  Arity arity{};
  Node* body = nullptr;
  // If the function captures variables: the variable that is the running closure, in slot 0.
  Node* closure = nullptr;
  std::uint32_t expansions = 0;
  std::uint32_t compiled_expansions = 0;  // How many of them running frames can move on to.
  // How many nodes may yet be generated again to take in new expansions (deferred.cpp).
  std::int64_t credit = 100'000;
  // It is sure to share its variables with other processes, if it has any to share.
  bool starts_closed = false;
  // By the construct and by Variant::layout.
  std::map<std::pair<const Node*, std::uint32_t>, Surroundings> surroundings;

 private:
  friend class Dependents;

  // Each thing in the arena that holds a value is on a list, for the collector.
  template <class T>
  struct Listed {
    T item;
    Listed* next;
  };
  template <class T>
  T* allocate(const T& item, Listed<T>*& list);

  void list_assumptions();

  std::pmr::monotonic_buffer_resource arena_;
  Listed<Node>* nodes_ = nullptr;
  Listed<Origin>* origins_ = nullptr;
  std::size_t node_count_ = 0;
  std::size_t charged_nodes_ = 0;
  std::vector<Assumption> assumptions_;
  std::vector<std::uint32_t> unlisted_;  // Assumptions whose symbols do not know about this unit.
  std::vector<Code*> variants_;
  Code* recent_ = nullptr;  // One of those, which is found without the lock.
};

bool has_users(Symbol symbol);

// These retire the code of each unit that relies on the symbol's definition, or on its being
// unobserved, and return those units in order of address.
std::vector<Unit*> retire_users_of_definition(Symbol symbol);
std::vector<Unit*> retire_binders(Symbol symbol);

}  // namespace fuda
