#include "vm/compile/function_cache.h"

#include <algorithm>
#include <bit>
#include <unordered_set>

#include "vm/symbols.h"

namespace fuda {

FunctionCache lambda_cache;

namespace {

FunctionCache form_cache;

// A picture larger than this is checked for cycles and shared parts.
constexpr std::size_t small_picture = 1024;

constinit std::atomic<Word> last_stamp = 0;

Word current_stamp() {
  Word stamp = load_shared(unaltered_since);
  if (stamp == 0) store_shared(unaltered_since, stamp = ++last_stamp);
  return stamp;
}

bool is_quotation(Value form) {
  if (!form.is<Cons>() || form.as<Cons>().car() != symbols::quote.get()) return false;
  const Value rest = form.as<Cons>().cdr();
  return rest.is<Cons>() && rest.as<Cons>().cdr() == nil();
}

Function& add_function(FunctionCache& cache, CachedFunction* stale, Function::Source kind,
                       Value name, Cons source) {
  const CompilerLock lock;
  if (stale != nullptr) cache.remove(stale);
  auto* const function = make_pinned<CachedFunction>(kind, name, source);
  function->charge(function->picture_bytes());
  cache.add(function);
  return *function;
}

}  // namespace

CachedFunction::CachedFunction(Source kind, Value name, Cons source)
    : Function(kind, name, source), fresh_at_(current_stamp()) {
  std::unordered_set<Word> seen;
  const auto add = [&](Value part) {
    if (!part.is<Cons>()) return;
    if (picture_.size() > small_picture && !seen.insert(part.bits()).second) return;
    picture_.push_back({part, part.as<Cons>().car(), part.as<Cons>().cdr()});
  };
  std::vector<Pictured> quotations;
  add(source);
  for (std::size_t i = 0; i < picture_.size(); ++i) {
    const Pictured next = picture_[i];
    add(next.cdr);
    if (!is_quotation(next.car)) {
      add(next.car);
      continue;
    }
    // The code holds quoted data itself and not a copy, so what is inside does not matter.
    const Cons rest = next.car.as<Cons>().cdr().as<Cons>();
    quotations.push_back({next.car, symbols::quote.get(), rest});
    quotations.push_back({rest, rest.car(), rest.cdr()});
  }
  picture_.insert(picture_.end(), quotations.begin(), quotations.end());
}

// The stamp is taken before the source is looked at, so that an alteration in between wipes it.
bool CachedFunction::is_fresh() {
  if (is_known_fresh()) return true;
  const Word stamp = current_stamp();
  for (const auto& [cell, car, cdr] : picture_) {
    if (cell.as<Cons>().car() != car || cell.as<Cons>().cdr() != cdr) return false;
  }
  store_shared(fresh_at_, stamp);
  return true;
}

void CachedFunction::trace(gc::Visitor& visitor) {
  Function::trace(visitor);
  for (auto& [cell, car, cdr] : picture_) {
    visitor.visit(cell);
    visitor.visit(car);
    visitor.visit(cdr);
  }
}

void FunctionCache::add(CachedFunction* function) {
  link(function);
  if (gc::is_young(function->key())) young_.push_back({function, function->key()});
}

void FunctionCache::link(CachedFunction* function) {
  CachedFunction*& first = buckets_[bucket_of(function->key())];
  function->next_in_bucket = first;
  store_shared(first, function);
  ++count_;
}

bool FunctionCache::unlink(const CachedFunction* function, Value key) {
  CachedFunction** link = &buckets_[bucket_of(key)];
  while (*link != nullptr && *link != function) link = &(*link)->next_in_bucket;
  if (*link == nullptr) return false;
  store_shared(*link, function->next_in_bucket);
  --count_;
  return true;
}

template <class Keep>
void FunctionCache::rebuild(Keep keep) {
  std::vector<CachedFunction*> kept;
  for (CachedFunction* function : buckets_) {
    for (; function != nullptr; function = function->next_in_bucket) {
      if (keep(function)) kept.push_back(function);
    }
  }
  buckets_.assign(std::bit_ceil(std::max(4 * kept.size(), least_buckets)), nullptr);
  mask_ = buckets_.size() - 1;
  count_ = 0;
  for (CachedFunction* function : kept) link(function);
}

void FunctionCache::sweep(const gc::Survivors& survivors) {
  if (survivors.is_full() || count_ > buckets_.size()) {
    rebuild([&survivors](const CachedFunction* function) { return survivors.contains(function); });
  } else {
    for (const auto [function, key] : young_) {
      if (unlink(function, key)) link(function);
    }
  }
  young_.clear();
}

Function& function_for_lambda(Cons lambda, Value name) {
  CachedFunction* const known = lambda_cache.find(lambda);
  if (known != nullptr && known->is_fresh()) return *known;
  return add_function(lambda_cache, known, Function::Source::lambda, name, lambda);
}

Function& function_for_form(Cons form) {
  const CompilerLock lock;
  // Each `eval` expands the form's macro calls anew, since they may depend on the moment.
  CachedFunction* const known = form_cache.find(form);
  if (known != nullptr && !known->has_expanded_macros() && known->is_fresh()) return *known;
  return add_function(form_cache, known, Function::Source::form, nil(), form);
}

}  // namespace fuda
