// The expander: quasiquote. A part of the template with nothing unquoted in it stays a constant.

#include <algorithm>

#include "vm/compile/pailisp/expander.h"
#include "vm/lists.h"

namespace fuda::pailisp {
namespace {

class Quasiquoter {
 public:
  explicit Quasiquoter(Expander& expander) : x_(expander) {}

  Expr* expand(Value form, std::size_t depth) { return or_quoted(build(form, depth), form); }

 private:
  Expr* or_quoted(Expr* built, Value form) {
    return built != nullptr ? built : x_.constant(x_.datum(form));
  }

  // Whether the form is (keyword x).
  bool is_marked(Value form, std::string_view keyword) {
    if (!form.is<Cons>() || !form.as<Cons>().cdr().is<Cons>()) return false;
    return form.as<Cons>().cdr().as<Cons>().cdr() == nil() &&
           x_.is_keyword(form.as<Cons>().car(), keyword);
  }
  bool is_unquotation(Value form) {
    return is_marked(form, "unquote") || is_marked(form, "unquote-splicing");
  }
  static Value operand(Value form) { return form.as<Cons>().cdr().as<Cons>().car(); }

  // Null if the form stands for itself.
  Expr* build(Value form, std::size_t depth) {
    const Level level(x_.origin());
    if (form.is<Vector>()) {
      Expr* const items = build_list(form.as<Vector>().elements(), nil(), depth);
      return items != nullptr ? x_.call("list->vector", {items}) : nullptr;
    }
    if (!form.is<Cons>()) return nullptr;
    if (is_marked(form, "quasiquote")) return build_list(x_.split(form), nil(), depth + 1);
    if (is_unquotation(form)) {
      if (depth > 0) return build_list(x_.split(form), nil(), depth - 1);
      if (!is_marked(form, "unquote")) x_.fail(form, "{} has no list to be spliced into");
      return x_.expression(operand(form));
    }
    measure(form, x_.origin());
    std::vector<Value> items;
    for (; form.is<Cons>() && !is_unquotation(form) && !is_marked(form, "quasiquote");
         form = form.as<Cons>().cdr()) {
      items.push_back(form.as<Cons>().car());
    }
    return build_list(items, form, depth);
  }

  bool is_splice(Value item, std::size_t depth) {
    return depth == 0 && is_marked(item, "unquote-splicing");
  }

  Expr* build_list(Forms items, Value tail, std::size_t depth) {
    Exprs built;
    for (const Value item : items) {
      built.push_back(is_splice(item, depth) ? x_.expression(operand(item)) : build(item, depth));
    }
    Expr* end = build(tail, depth);
    if (end == nullptr) {
      while (!built.empty() && built.back() == nullptr) built.pop_back();
      if (built.empty()) return nullptr;
      tail = list_of(items.subspan(built.size()), tail);
      if (tail != nil()) end = or_quoted(end, tail);
    }
    // The operands of `append`: each splice, and a list of each run of other items.
    Exprs pieces;
    Exprs run;
    for (std::size_t i = 0; i < built.size(); ++i) {
      if (!is_splice(items[i], depth)) {
        run.push_back(or_quoted(built[i], items[i]));
        continue;
      }
      if (i + 1 == built.size() && end == nullptr) {
        end = built[i];
        break;
      }
      if (!run.empty()) pieces.push_back(x_.call("list", std::exchange(run, {})));
      pieces.push_back(built[i]);
    }
    pieces.push_back(prepend(std::move(run), end));
    return pieces.size() == 1 ? pieces[0] : x_.call("append", std::move(pieces));
  }

  Expr* prepend(Exprs items, Expr* end) {
    constexpr std::size_t most_conses = 4;
    if (end == nullptr) return x_.call("list", std::move(items));
    if (items.size() > most_conses) {
      return x_.call("append", {x_.call("list", std::move(items)), end});
    }
    std::for_each(items.rbegin(), items.rend(), [&](Expr* item) {
      end = x_.call("cons", {item, end});
    });
    return end;
  }

  Expander& x_;
};

}  // namespace

Expr* expand_quasiquote(Expander& expander, Forms parts) {
  return Quasiquoter(expander).expand(parts[0], 0);
}

}  // namespace fuda::pailisp
