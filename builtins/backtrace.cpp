#include "builtins/backtrace.h"

#include <algorithm>
#include <array>
#include <functional>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "builtins/session.h"
#include "vm/interp/inspect.h"
#include "vm/procedure.h"
#include "vm/symbols.h"
#include "vm/syntax/printer.h"
#include "vm/syntax/scheme_writer.h"

namespace fuda {
namespace {

bool is_library_function(const FrameInfo& frame, std::string_view name) {
  return frame.is_library() && frame.name().is<Symbol>() &&
         frame.name().as<Symbol>().name().view() == name;
}

using FrameVisitor = std::function<bool(const FrameInfo&)>;
using FrameWalk = std::function<void(const FrameVisitor&)>;

// `keep_calls` keeps so many frames, each as its code and its instruction.
constexpr std::size_t most_kept_calls = 64;

void for_each_program_frame(const FrameWalk& walk, std::string_view below,
                            const FrameVisitor& visit) {
  bool is_above = false;
  if (!below.empty()) {
    walk([&](const FrameInfo& frame) {
      is_above = is_library_function(frame, below);
      return !is_above;
    });
  }
  bool has_begun = false;
  walk([&](const FrameInfo& frame) {
    if (is_above) {
      is_above = !is_library_function(frame, below);
      return true;
    }
    if (is_library_function(frame, "%converse")) return false;
    has_begun = has_begun || !frame.is_library();
    return !has_begun || visit(frame);
  });
}

// Empty for a frame that is not worth showing.
std::string line_for(const FrameInfo& frame) {
  std::string lines;
  const std::vector<FrameInfo::Call> calls = frame.calls();
  for (const FrameInfo::Call& call : calls) {
    const auto& at = call.position;
    const bool is_form = &call == &calls.back() && frame.is_evaluated_form();
    const std::string name = !is_form ? function_name(call.name) : at ? "a top-level form" : "";
    if (name.empty()) continue;
    lines += (lines.empty() ? "  in " : "\n  in ") + name;
    if (at) lines += " (" + *at->file + ":" + std::to_string(at->line) + ")";
  }
  return lines;
}

// Takes any number of lines in constant space. It folds each repetition of a few lines, and keeps
// only the two ends of what is left. Equal lines must be the same object.
class Folder {
 public:
  using Line = const std::string*;

  void add(Line line) {
    if (!runs_.empty() && runs_.back().times > 1 && runs_.back().lines[matched_] == line) {
      if (++matched_ < runs_.back().period) return;
      matched_ = 0;
      ++runs_.back().times;
      return;
    }
    settle();
    runs_.push_back({{line}, 1, 1});
    fold();
    // What may yet be folded stays.
    drop_middle(2 * longest_period);
  }

  std::string finish() {
    settle();
    drop_middle(last_runs);
    std::string text;
    for (std::size_t i = 0; i < runs_.size(); ++i) {
      if (i == first_runs && dropped_ > 0) {
        text += "  ... " + std::to_string(dropped_) + " more calls\n";
      }
      text += runs_[i].text();
    }
    return text;
  }

 private:
  static constexpr std::size_t longest_period = 6;
  static constexpr std::size_t first_runs = 12;
  static constexpr std::size_t last_runs = 4;

  struct Run {
    std::array<Line, longest_period> lines;
    std::size_t period;
    std::size_t times;

    std::string text() const {
      std::string text = *lines[0];
      for (std::size_t i = 1; i < period; ++i) text += "\n" + *lines.at(i);
      if (period > 1) text += "\n  ... these " + std::to_string(period) + " calls";
      return times > 1 ? text + ", " + std::to_string(times) + " times\n" : text + "\n";
    }
  };

  // The lines that began another repetition, and did not finish it, stand alone.
  void settle() {
    const std::size_t repeated = runs_.size() - 1;
    for (std::size_t i = 0; i < matched_; ++i) {
      runs_.push_back({{runs_[repeated].lines.at(i)}, 1, 1});
    }
    matched_ = 0;
  }

  void fold() {
    const auto same_line = [](const Run& a, const Run& b) {
      return a.times == 1 && b.times == 1 && a.lines[0] == b.lines[0];
    };
    for (std::size_t period = 1; period <= std::min(longest_period, runs_.size() / 2); ++period) {
      const auto second = runs_.end() - static_cast<std::ptrdiff_t>(period);
      const auto first = second - static_cast<std::ptrdiff_t>(period);
      if (!std::equal(first, second, second, same_line)) continue;
      Run run{{}, period, 2};
      std::transform(first, second, run.lines.begin(), [](const Run& one) { return one.lines[0]; });
      runs_.erase(first, runs_.end());
      runs_.push_back(run);
      return;
    }
  }

  void drop_middle(std::size_t kept_at_end) {
    while (runs_.size() > first_runs + kept_at_end) {
      dropped_ += runs_[first_runs].period * runs_[first_runs].times;
      runs_.erase(runs_.begin() + first_runs);
    }
  }

  std::vector<Run> runs_;
  std::size_t matched_ = 0;  // How far another repetition of the last run has come.
  std::size_t dropped_ = 0;
};

std::string variable_lines(const FrameInfo& frame) {
  std::string lines;
  if (frame.is_library()) return lines;
  const std::vector<NamedValue> variables = frame.variables();
  for (auto variable = variables.rbegin(); variable != variables.rend(); ++variable) {
    lines += "      " + brief_text(variable->name);
    lines +=
        variable->value == marker::unbound ? " is unbound" : " = " + brief_text(variable->value);
    lines += '\n';
  }
  return lines;
}

Backtrace summarise(const FrameWalk& walk, std::string_view below) {
  Backtrace backtrace;
  // A line is worked out once for each place in the code, and not for each of a million frames.
  std::unordered_set<std::string> lines;
  std::unordered_map<const void*, Folder::Line> line_at;
  Folder folder;
  std::size_t shown = 0;
  bool has_call = false;
  for_each_program_frame(walk, below, [&](const FrameInfo& frame) {
    const auto [known, is_new] = line_at.try_emplace(frame.identity());
    if (is_new) {
      known->second = &*lines.insert(line_for(frame)).first;
      if (!backtrace.position && !frame.is_library()) backtrace.position = frame.position();
    }
    if (known->second->empty()) return true;
    folder.add(known->second);
    has_call = ++shown > 1 || !frame.is_evaluated_form() || frame.calls().size() > 1;
    return true;
  });
  // A lone top-level form would only repeat the position.
  if (has_call) backtrace.lines = folder.finish();
  return backtrace;
}

}  // namespace

Backtrace summarise_calls(std::string_view below) { return summarise(for_each_frame, below); }

Vector keep_calls() {
  std::array<Value, 2 * most_kept_calls> kept;
  std::size_t size = 0;
  for_each_frame([&](const FrameInfo& frame) {
    const auto* const at = static_cast<const Instruction*>(frame.identity());
    kept.at(size++) = at->site().code->to_value();
    kept.at(size++) = Fixnum::from_pointer(at);
    return size < kept.size();
  });
  return Vector::of({kept.data(), size});
}

Backtrace summarise_kept_calls(Vector calls) {
  const auto walk = [calls](const FrameVisitor& visit) {
    for (std::size_t i = 1; i < calls.size(); i += 2) {
      if (!visit({calls.at(i).as<Fixnum>().to_pointer<Instruction>(), nullptr})) return;
    }
  };
  Backtrace backtrace = summarise(walk, {});
  if (calls.size() == 2 * most_kept_calls) backtrace.lines += "  ... more calls\n";
  return backtrace;
}

std::string describe_frames(std::string_view below, std::size_t count) {
  std::string text;
  std::size_t seen = 0;
  for_each_program_frame(for_each_frame, below, [&](const FrameInfo& frame) {
    if (seen >= count) {
      if (!frame.is_library() && !frame.is_evaluated_form()) ++seen;
      return true;
    }
    const std::string line = line_for(frame);
    const std::string variables = variable_lines(frame);
    if (line.empty() && variables.empty()) return true;
    text += (line.empty() ? "  in a top-level form" : line) + "\n" + variables;
    ++seen;
    return true;
  });
  if (seen > count) text += "  ... " + std::to_string(seen - count) + " more calls\n";
  return text;
}

bool is_in_pailisp() {
  bool result = session.speaks_pailisp;
  for_each_frame([&](const FrameInfo& frame) {
    if (frame.is_library()) return true;
    result = frame.dialect() == Dialect::pailisp;
    return false;
  });
  return result;
}

std::string brief_text(Value value) {
  constexpr std::size_t most_bytes = 200;
  std::string line;
  for (const char byte : is_in_pailisp() ? to_scheme_text(value, WriteStyle::write, most_bytes)
                                         : to_text(value, {.level = 6, .length = 16}, most_bytes)) {
    const auto code = static_cast<unsigned char>(byte);
    if (code >= ' ') {
      line += byte;
    } else {
      line += byte == '\n' ? "\\n" : std::string{'^', static_cast<char>(code + '@')};
    }
  }
  return line;
}

std::string function_name(Value function) {
  if (function.is<Procedure>()) function = function.as<Procedure>()->name();
  if (function.is<Cons>()) function = symbols::lambda;
  if (!function.is<Symbol>()) return brief_text(function);
  const Symbol name = function.as<Symbol>();
  const bool is_internal =
      name.name().view().starts_with('%') && name->definition == marker::unbound;
  return name == nil() || is_internal ? "" : to_text(name, {.slashify = false});
}

}  // namespace fuda
