#include "vm/syntax/backquote.h"

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "vm/lists.h"
#include "vm/symbols.h"

namespace fuda {
namespace {

KnownSymbol list_name("list");
KnownSymbol cons_name("cons");
KnownSymbol append_name("append");

// The marks are in no obvector, so that no template holds one by chance.
Value comma_mark() {
  static gc::Root mark(Symbol::make(String::make(",")));
  return mark.get();
}
Value splice_mark() {
  static gc::Root mark(Symbol::make(String::make(",@")));
  return mark.get();
}

bool has_mark(Value value, Value mark) {
  return value.is<Cons>() && value.as<Cons>().car() == mark;
}
Value marked_form(Value value) { return value.as<Cons>().cdr(); }

// Whether the template is a list to look into.
bool is_compound(Value pattern) {
  return pattern.is<Cons>() && !has_mark(pattern, comma_mark()) &&
         !has_mark(pattern, splice_mark());
}

// An outer backquote may turn such a form into any number of forms, which `cons` cannot take.
bool may_be_several(Value form) {
  while (has_mark(form, comma_mark())) form = marked_form(form);
  return has_mark(form, splice_mark());
}

// An expanded part of a template.
struct Piece {
  enum class Kind : std::uint8_t { constant, computed, spliced };
  Kind kind;
  Value value;

  static Piece of_leaf(Value pattern) {
    if (!pattern.is<Cons>()) return {Kind::constant, pattern};
    return {has_mark(pattern, comma_mark()) ? Kind::computed : Kind::spliced, marked_form(pattern)};
  }
  bool is_constant() const { return kind == Kind::constant; }
  bool is_element() const { return kind != Kind::spliced; }
  bool is_nil() const { return is_constant() && value == nil(); }
  bool is_one_form() const { return is_constant() || !may_be_several(value); }
  Value form() const { return is_constant() ? list({symbols::quote, value}) : value; }
};

Value list_form(std::span<const Piece> items) {
  ListBuilder form;
  form.add(list_name);
  for (const Piece& item : items) form.add(item.form());
  return form.finish();
}

Value cons_form(std::span<const Piece> items, const Piece& tail) {
  Value form = tail.form();
  for (auto item = items.rbegin(); item != items.rend(); ++item) {
    form = list({cons_name, item->form(), form});
  }
  return form;
}

Value append_form(std::span<const Piece> items, const Piece& tail) {
  ListBuilder form;
  form.add(append_name);
  for (const Piece& item : items) {
    if (item.is_constant()) {
      form.add(list({symbols::quote, list({item.value})}));
    } else {
      form.add(item.is_element() ? list({list_name, item.value}) : item.value);
    }
  }
  if (!tail.is_nil()) form.add(tail.form());
  return form.finish();
}

Piece combine(std::span<const Piece> items, Piece tail) {
  // More conses than this would nest the form too deeply.
  constexpr std::size_t most_conses = 32;
  const bool splices = !std::ranges::all_of(items, &Piece::is_element);
  if (splices) return {Piece::Kind::computed, append_form(items, tail)};
  if (tail.is_nil() && !std::ranges::all_of(items, &Piece::is_constant)) {
    return {Piece::Kind::computed, list_form(items)};
  }
  for (; tail.is_constant() && !items.empty() && items.back().is_constant();
       items = items.first(items.size() - 1)) {
    tail.value = cons(items.back().value, tail.value);
  }
  if (items.empty()) return tail;
  const bool conses_serve = items.size() <= most_conses && tail.is_one_form() &&
                            std::ranges::all_of(items, &Piece::is_one_form);
  return {Piece::Kind::computed, conses_serve ? cons_form(items, tail) : append_form(items, tail)};
}

}  // namespace

Value mark_comma(Value form) { return cons(comma_mark(), form); }
Value mark_splice(Value form) { return cons(splice_mark(), form); }

Value expand_backquote(Value pattern) {
  if (pattern == nil()) return nil();
  if (!is_compound(pattern)) return Piece::of_leaf(pattern).form();
  struct OpenList {
    Value rest;
    std::size_t first_piece;
  };
  std::vector<OpenList> open = {{pattern, 0}};
  std::vector<Piece> pieces;
  while (!open.empty()) {
    // A read macro can make a template circular.
    check_interrupt();
    gc::require_room((open.capacity() + pieces.capacity()) * sizeof(OpenList));
    OpenList& top = open.back();
    if (is_compound(top.rest)) {
      const Value item = top.rest.as<Cons>().car();
      top.rest = top.rest.as<Cons>().cdr();
      if (is_compound(item)) {
        open.push_back({item, pieces.size()});
      } else {
        pieces.push_back(Piece::of_leaf(item));
      }
      continue;
    }
    const Piece whole =
        combine(std::span(pieces).subspan(top.first_piece), Piece::of_leaf(top.rest));
    pieces.resize(top.first_piece);
    pieces.push_back(whole);
    open.pop_back();
  }
  return pieces.front().form();
}

}  // namespace fuda
