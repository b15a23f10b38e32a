// The functions compiled from lists that a program uses as data: the lambda expression that it
// passes to `funcall`, and the form that it passes to `eval`. A program may alter such a list, so
// each function keeps a picture of its source, which is looked at whenever any cons has changed.

#pragma once

#include <vector>

#include "vm/compile/function.h"

namespace fuda {

class CachedFunction final : public Function {
 public:
  CachedFunction(Source kind, Value name, Cons source);

  Value key() const { return stored_source(); }
  bool is_known_fresh() const { return load_shared(fresh_at_) == load_shared(unaltered_since); }
  bool is_fresh();
  std::size_t picture_bytes() const { return picture_.capacity() * sizeof(Pictured); }

  void trace(gc::Visitor& visitor) override;

  CachedFunction* next_in_bucket = nullptr;

 private:
  struct Pictured {
    Value cell;
    Value car;
    Value cdr;
  };

  std::vector<Pictured> picture_;
  Word fresh_at_;
};

// A weak table, by the address of the list. It is read without a lock, so only a collection resizes
// it.
class FunctionCache final : public gc::Roots {
 public:
  CachedFunction* find(Value source) const {
    CachedFunction* function = load_shared(buckets_[bucket_of(source)]);
    while (function != nullptr && function->key() != source)
      function = load_shared(function->next_in_bucket);
    return function;
  }
  void add(CachedFunction* function);
  void remove(CachedFunction* function) { unlink(function, function->key()); }

  void sweep(const gc::Survivors& survivors) override;

 private:
  static constexpr std::size_t least_buckets = 1024;

  struct Young {
    CachedFunction* function;
    Value key;
  };

  std::size_t bucket_of(Value source) const { return source.bits() / object_alignment & mask_; }
  void link(CachedFunction* function);
  bool unlink(const CachedFunction* function, Value key);
  template <class Keep>
  void rebuild(Keep keep);

  std::vector<CachedFunction*> buckets_ = std::vector<CachedFunction*>(least_buckets);
  std::size_t mask_ = least_buckets - 1;
  std::size_t count_ = 0;
  std::vector<Young> young_;  // Those whose keys the next collection moves.
};

extern FunctionCache lambda_cache;

// `name` is for backtraces.
Function& function_for_lambda(Cons lambda, Value name);
Function& function_for_form(Cons form);

}  // namespace fuda
