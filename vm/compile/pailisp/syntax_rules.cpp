// A rule is compiled to a pattern and a template that share numbered slots. A pattern variable
// under n ellipses has a list of lists, n deep, in its slot.

#include "vm/compile/pailisp/syntax_rules.h"

#include <algorithm>
#include <deque>
#include <vector>

#include "vm/compile/pailisp/expander.h"
#include "vm/compile/pailisp/standard.h"
#include "vm/lists.h"

namespace fuda::pailisp {

using SlotIndex = std::size_t;

struct Pattern {
  enum class Kind : std::uint8_t { anything, variable, literal, datum, list, vector };
  Kind kind;
  Value value{};
  SlotIndex slot = 0;
  std::vector<const Pattern*> items{};
  const Pattern* tail = nullptr;  // Null if the list must be proper.
  // The item that an ellipsis follows, and the slots of the variables in it.
  std::optional<std::size_t> repeated{};
  SlotIndex first_slot = 0;
  SlotIndex end_slot = 0;
};

// One ellipsis of a template: for each step, every `to` gets the next element of its `from`.
struct Iteration {
  SlotIndex from;
  SlotIndex to;
};
using Ellipsis = std::vector<Iteration>;

struct Template {
  enum class Kind : std::uint8_t { variable, name, datum, list, vector };
  struct Item {
    const Template* content;
    std::vector<Ellipsis> ellipses;  // The outermost first.
  };
  Kind kind;
  Value value{};
  SlotIndex slot = 0;  // A name's slot holds its renaming.
  std::vector<Item> items{};
  const Template* tail = nullptr;
};

struct Rule {
  const Pattern* pattern;
  const Template* result;
  std::size_t slots;
};

struct RuleSet {
  Scope* scope;
  std::deque<Pattern> patterns{};
  std::deque<Template> templates{};
  std::vector<Rule> rules{};
};

namespace {

class RuleCompiler {
 public:
  RuleCompiler(RuleSet& set, const Origin* origin) : set_(set), origin_(origin) {}

  void compile(Value specification) {
    const std::vector<Value> parts = split(specification, origin_);
    std::span<const Value> rest = parts;
    if (!rest.empty() && is_name(rest[0])) {
      ellipsis_ = rest[0];
      rest = rest.subspan(1);
    }
    if (rest.empty()) syntax_error(origin_, nil(), "the list of literals is missing");
    literals_ = split(rest[0], origin_);
    for (const Value literal : literals_) {
      if (!is_name(literal)) syntax_error(origin_, literal, "expected a name as a literal, got {}");
    }
    for (const Value rule : rest.subspan(1)) add_rule(rule);
  }

 private:
  struct Place {
    SlotIndex slot;
    std::size_t depth;
  };

  void add_rule(Value source) {
    const std::vector<Value> parts = split(source, origin_);
    if (parts.size() != 2 || !parts[0].is<Cons>()) {
      syntax_error(origin_, source, "expected a rule ((_ pattern...) template), got {}");
    }
    variables_.clear();
    names_.clear();
    slots_ = 0;
    const Pattern* const pattern = list_pattern(parts[0].as<Cons>().cdr(), 0);
    const Template* const result = make_template(parts[1], false);
    set_.rules.push_back({pattern, result, slots_});
  }

  bool is_literal(Value name) const {
    return std::ranges::find(literals_, name) != literals_.end();
  }

  bool is_special(Value value, std::string_view spelling) const {
    return spelling_of(value) == spelling && !is_literal(value) &&
           set_.scope->resolve(value).meaning.local() == nullptr;
  }

  bool is_ellipsis(Value value) const {
    return ellipsis_ ? value == *ellipsis_ && !is_literal(value) : is_special(value, "...");
  }

  Pattern* make_pattern(Value source, std::size_t depth) {
    using enum Pattern::Kind;
    const auto add = [&](Pattern pattern) {
      return &set_.patterns.emplace_back(std::move(pattern));
    };
    if (source.is<Cons>()) return list_pattern(source, depth);
    if (source.is<Vector>()) {
      Pattern* const pattern = list_pattern(list_of(source.as<Vector>().elements()), depth);
      pattern->kind = vector;
      return pattern;
    }
    if (!is_name(source)) return add({datum, source});
    if (is_literal(source)) return add({literal, source});
    if (is_ellipsis(source)) syntax_error(origin_, source, "{} does not follow a pattern");
    if (is_special(source, "_")) return add({anything});
    if (!variables_.try_emplace(source.bits(), Place{slots_, depth}).second) {
      syntax_error(origin_, source, "the pattern variable {} appears twice");
    }
    return add({variable, Value(), slots_++});
  }

  Pattern* list_pattern(Value source, std::size_t depth) {
    const Level level(origin_);
    Pattern& pattern = set_.patterns.emplace_back(Pattern{Pattern::Kind::list});
    const auto [items, tail] = split_dotted(source, origin_);
    for (std::size_t i = 0; i < items.size(); ++i) {
      if (i + 1 == items.size() || !is_ellipsis(items[i + 1])) {
        pattern.items.push_back(make_pattern(items[i], depth));
        continue;
      }
      if (pattern.repeated) syntax_error(origin_, source, "the pattern {} has two ellipses");
      pattern.repeated = pattern.items.size();
      pattern.first_slot = slots_;
      pattern.items.push_back(make_pattern(items[i++], depth + 1));
      pattern.end_slot = slots_;
    }
    if (tail != nil()) pattern.tail = make_pattern(tail, depth);
    return &pattern;
  }

  Template* make_template(Value source, bool is_escaped) {
    using enum Template::Kind;
    const auto add = [&](Template item) { return &set_.templates.emplace_back(std::move(item)); };
    if (source.is<Cons>()) return list_template(source, is_escaped);
    if (source.is<Vector>()) {
      Template* const result = list_template(list_of(source.as<Vector>().elements()), is_escaped);
      result->kind = vector;
      return result;
    }
    if (!is_name(source)) return add({datum, source});
    if (const auto found = variables_.find(source.bits()); found != variables_.end()) {
      return add({variable, Value(), iterated_slot(source, found->second)});
    }
    if (!is_escaped && is_ellipsis(source)) {
      syntax_error(origin_, source, "{} does not follow a template");
    }
    const auto [known, is_new] = names_.try_emplace(source.bits(), slots_);
    if (is_new) ++slots_;
    return add({name, source, known->second});
  }

  // A variable is stepped through by the innermost ellipses around it, as many as its depth.
  SlotIndex iterated_slot(Value name, Place place) {
    if (place.depth > open_.size()) {
      syntax_error(origin_, name, "the pattern variable {} needs another ellipsis after it");
    }
    SlotIndex slot = place.slot;
    for (Ellipsis* const ellipsis : std::span(open_).last(place.depth)) {
      const auto known = std::ranges::find(*ellipsis, slot, &Iteration::from);
      slot = known != ellipsis->end() ? known->to
                                      : ellipsis->emplace_back(Iteration{slot, slots_++}).to;
    }
    return slot;
  }

  Template* list_template(Value source, bool is_escaped) {
    const Level level(origin_);
    const auto [items, tail] = split_dotted(source, origin_);
    if (!is_escaped && items.size() == 2 && is_ellipsis(items[0])) {
      return make_template(items[1], true);
    }
    Template& result = set_.templates.emplace_back(Template{Template::Kind::list});
    for (std::size_t i = 0; i < items.size();) {
      const Value content = items[i++];
      Template::Item item{};
      for (; !is_escaped && i < items.size() && is_ellipsis(items[i]); ++i) {
        item.ellipses.emplace_back();
      }
      for (Ellipsis& ellipsis : item.ellipses) open_.push_back(&ellipsis);
      item.content = make_template(content, is_escaped);
      open_.resize(open_.size() - item.ellipses.size());
      if (std::ranges::any_of(item.ellipses, &Ellipsis::empty)) {
        syntax_error(origin_, content, "{} has no pattern variable for the ellipsis to repeat");
      }
      result.items.push_back(std::move(item));
    }
    if (tail != nil()) result.tail = make_template(tail, is_escaped);
    return &result;
  }

  RuleSet& set_;
  const Origin* origin_;
  std::optional<Value> ellipsis_;
  std::vector<Value> literals_;
  std::unordered_map<Word, Place> variables_;
  std::unordered_map<Word, SlotIndex> names_;
  std::vector<Ellipsis*> open_;
  std::size_t slots_ = 0;
};

// One attempt to apply a rule.
class Application {
 public:
  Application(Scope& macro_scope, Scope& use_scope, const Origin* origin, std::size_t slots)
      : macro_scope_(macro_scope), use_scope_(use_scope), origin_(origin), slots_(slots, absent) {}

  bool match(const Pattern& pattern, Value form) {
    switch (pattern.kind) {
      case Pattern::Kind::anything: return true;
      case Pattern::Kind::variable: slots_[pattern.slot] = form; return true;
      case Pattern::Kind::literal:
        return is_name(form) &&
               is_same_binding(use_scope_.resolve(form), macro_scope_.resolve(pattern.value));
      case Pattern::Kind::datum: return is_same_datum(pattern.value, form);
      case Pattern::Kind::list: return match_list(pattern, form);
      default:
        return form.is<Vector>() && match_list(pattern, list_of(form.as<Vector>().elements()));
    }
  }

  Value fill(const Template& item) {
    switch (item.kind) {
      case Template::Kind::variable: return slots_[item.slot];
      case Template::Kind::name:
        if (slots_[item.slot] == absent) {
          slots_[item.slot] = Identifier::make(item.value, macro_scope_);
        }
        return slots_[item.slot];
      case Template::Kind::datum: return item.value;
      case Template::Kind::list: return fill_list(item);
      default: return Vector::of(split(fill_list(item), origin_));
    }
  }

 private:
  static bool is_same_datum(Value a, Value b) {
    if (a == b || !a.is<Object>() || !b.is<Object>()) return a == b;
    const Value arguments[] = {a, b};
    return as_builtin(standard_value("equal?"))->call(arguments, 2) == constants::true_value;
  }

  bool match_list(const Pattern& pattern, Value form) {
    const Level level(origin_);
    for (std::size_t i = 0; i < pattern.items.size(); ++i) {
      if (i == pattern.repeated) {
        if (!match_repeated(pattern, i, form)) return false;
        continue;
      }
      if (!form.is<Cons>() || !match(*pattern.items[i], form.as<Cons>().car())) return false;
      form = form.as<Cons>().cdr();
    }
    return pattern.tail != nullptr ? match(*pattern.tail, form) : form == nil();
  }

  // Takes from `form` all that the later items can spare.
  bool match_repeated(const Pattern& pattern, std::size_t index, Value& form) {
    const Pattern& item = *pattern.items[index];
    const std::size_t later = pattern.items.size() - index - 1;
    const auto [count, end] = measure(form, origin_);
    if (count < later) return false;
    // A macro that recurs on the rest of its arguments then copies nothing.
    if (item.kind == Pattern::Kind::variable && later == 0 && end == nil()) {
      slots_[item.slot] = std::exchange(form, nil());
      return true;
    }
    std::vector<ListBuilder> lists(pattern.end_slot - pattern.first_slot);
    for (std::size_t n = count - later; n > 0; --n, form = form.as<Cons>().cdr()) {
      if (!match(item, form.as<Cons>().car())) return false;
      for (std::size_t i = 0; i < lists.size(); ++i) lists[i].add(slots_[pattern.first_slot + i]);
    }
    for (std::size_t i = 0; i < lists.size(); ++i)
      slots_[pattern.first_slot + i] = lists[i].finish();
    return true;
  }

  Value fill_list(const Template& list) {
    const Level level(origin_);
    ListBuilder result;
    for (const Template::Item& item : list.items) {
      if (&item == &list.items.back() && list.tail == nullptr && item.ellipses.size() == 1 &&
          item.content->kind == Template::Kind::variable) {
        return result.finish(slots_[item.ellipses[0][0].from]);
      }
      repeat(*item.content, item.ellipses, result);
    }
    return result.finish(list.tail != nullptr ? fill(*list.tail) : nil());
  }

  void repeat(const Template& content, std::span<const Ellipsis> ellipses, ListBuilder& result) {
    if (ellipses.empty()) return result.add(fill(content));
    const Ellipsis& ellipsis = ellipses.front();
    std::vector<Value> rests;
    for (const Iteration iteration : ellipsis) rests.push_back(slots_[iteration.from]);
    while (std::ranges::all_of(rests, Cons::test)) {
      for (std::size_t i = 0; i < rests.size(); ++i) {
        slots_[ellipsis[i].to] = rests[i].as<Cons>().car();
        rests[i] = rests[i].as<Cons>().cdr();
      }
      repeat(content, ellipses.subspan(1), result);
    }
    if (std::ranges::any_of(rests, Cons::test)) {
      syntax_error(origin_, nil(), "the sequences under one ellipsis differ in length");
    }
  }

  Scope& macro_scope_;
  Scope& use_scope_;
  const Origin* origin_;
  std::vector<Value> slots_;
};

std::unique_ptr<RuleSet> compile_rules(Value specification, Scope& scope, const Origin* origin) {
  auto set = std::make_unique<RuleSet>(RuleSet{&scope});
  RuleCompiler(*set, origin).compile(specification);
  return set;
}

}  // namespace

Macro::Macro(Value rules, Scope& scope, const Origin* origin)
    : Pinned(Kind::internal), rules_(compile_rules(rules, scope, origin)) {}

Macro::Macro(std::string_view definition) : Pinned(Kind::internal), definition_(definition) {}

Macro::~Macro() = default;

Value Macro::expand(Cons form, Scope& scope, const Origin* origin) {
  if (rules_ == nullptr) {
    const Value transformer = read_standard_definition(definition_).expression;
    rules_ = compile_rules(transformer.as<Cons>().cdr(), system_environment(), origin);
    changed();
  }
  for (const Rule& rule : rules_->rules) {
    Application application(*rules_->scope, scope, origin, rule.slots);
    if (application.match(*rule.pattern, form.cdr())) return application.fill(*rule.result);
  }
  syntax_error(origin, form, "no rule matches {}");
}

void Macro::trace(gc::Visitor& visitor) {
  if (rules_ == nullptr) return;
  visitor.visit(rules_->scope);
  for (Pattern& pattern : rules_->patterns) visitor.visit(pattern.value);
  for (Template& item : rules_->templates) visitor.visit(item.value);
}

}  // namespace fuda::pailisp
