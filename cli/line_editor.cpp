#include "cli/line_editor.h"

#if FUDA_HAVE_LIBEDIT

#include <dlfcn.h>
#include <histedit.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include <clocale>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <utility>

#include "cli/completion.h"
#include "cli/history.h"
#include "cli/keyboard.h"
#include "vm/error.h"
#include "vm/io/terminal.h"
#include "vm/process/waiting.h"

namespace fuda::cli {
namespace {

// The functions of libedit, under their own names.
class Libedit {
  void* library_ = open_library();
  bool is_complete_ = true;

 public:
#define FUDA_IMPORT(name) decltype(&::name) name = reinterpret_cast<decltype(&::name)>(find(#name))
  FUDA_IMPORT(el_init);
  FUDA_IMPORT(el_wset);
  FUDA_IMPORT(el_source);
  FUDA_IMPORT(el_wgets);
  FUDA_IMPORT(el_wline);
  FUDA_IMPORT(el_winsertstr);
  FUDA_IMPORT(el_resize);
  FUDA_IMPORT(history_winit);
  FUDA_IMPORT(history_w);
#undef FUDA_IMPORT

  bool is_complete() const { return is_complete_; }

 private:
  static void* open_library() {
    // Debian has the first name, and other systems the second.
    void* const library = dlopen("libedit.so.2", RTLD_NOW);
    return library != nullptr ? library : dlopen("libedit.so.0", RTLD_NOW);
  }
  void* find(const char* name) {
    void* const function = library_ != nullptr ? dlsym(library_, name) : nullptr;
    is_complete_ = is_complete_ && function != nullptr;
    return function;
  }
};

struct Binding {
  const wchar_t* keys;
  const wchar_t* command;
};

// Tab, and the keys that people know from their shells and libedit leaves unbound.
constexpr Binding bindings[] = {
    {L"^I", L"fuda-complete"},       {L"^R", L"em-inc-search-prev"},
    {L"^W", L"ed-delete-prev-word"}, {L"\\e[3~", L"ed-delete-next-char"},
    {L"\\e[1~", L"ed-move-to-beg"},  {L"\\e[4~", L"ed-move-to-end"},
    {L"\\e[1;5C", L"em-next-word"},  {L"\\e[1;5D", L"ed-prev-word"},
};

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void show(const std::string& text) {
  std::fputs(text.c_str(), stdout);
  std::fflush(stdout);
}

class LineEditor;
// There is one terminal, and libedit's callbacks reach its editor here. It is never destroyed.
LineEditor* editor = nullptr;

class LineEditor {
 public:
  explicit LineEditor(const Libedit& libedit)
      : libedit_(libedit),
        state_(libedit.el_init("fuda", stdin, stdout, stderr)),
        history_(libedit.history_winit()) {
    set(EL_EDITOR, L"emacs");
    set(
        EL_PROMPT, +[](EditLine* /*state*/) { return editor->prompt_.data(); });
    set(
        EL_GETCFN, +[](EditLine* /*state*/, wchar_t* key) { return editor->next_key(*key); });
    set(
        EL_ADDFN, L"fuda-complete", L"Complete a name",
        +[](EditLine* /*state*/, wint_t /*key*/) { return editor->press_tab(); });
    for (const Binding& binding : bindings) set(EL_BIND, binding.keys, binding.command, nullptr);
    set(EL_HIST, libedit.history_w, history_);
    tell_history(H_SETSIZE, static_cast<int>(HistoryFile::most_entries));
    tell_history(H_SETUNIQUE, 1);
    for (const std::string& entry : file_.load()) tell_history(H_ENTER, widen(entry).c_str());
    libedit.el_source(state_, nullptr);
  }

  std::string_view read_line(std::string_view prompt, bool inside_form) {
    if (Keyboard::is_line_cancelled()) stop_stepping();
    if (!is_stepping_) begin_line(prompt, inside_form);
    const std::optional<std::wstring_view> typed =
        is_stepping_ || others_exist() ? edit_in_steps() : edit();
    if (!typed) {
      show(interrupt_pending ? "^C" : "\n");
      check_interrupt();
      return {};
    }
    line_ = narrow(*typed);
    if (line_.ends_with('\n')) line_.pop_back();
    remember(line_, inside_form);
    return line_ += '\n';
  }

  // Puts the terminal back in its normal mode, if a line was left unfinished.
  void stop_stepping() {
    if (!std::exchange(is_stepping_, false)) return;
    set(EL_UNBUFFERED, 0);
    set(EL_PREP_TERM, 0);
  }

 private:
  template <class... Arguments>
  void set(int parameter, Arguments... arguments) {
    libedit_.el_wset(state_, parameter, arguments...);
  }

  template <class... Arguments>
  void tell_history(int operation, Arguments... arguments) {
    HistEventW event{};
    libedit_.history_w(history_, &event, operation, arguments...);
  }

  void begin_line(std::string_view prompt, bool inside_form) {
    prompt_ = widen(prompt);
    if (inside_form) prompt_.assign(prompt_.size(), L' ');
    // libedit takes the prompt to start in the first column.
    if (terminal_output_stream()->column() != 0) show("\n");
    terminal_output_stream()->set_column(0);
    // Raw mode comes before the prompt, so that no key that answers the prompt is echoed twice.
    set(EL_PREP_TERM, 1);
    tcgetattr(STDIN_FILENO, &raw_mode_);
    keyboard_.begin_line();
  }

  std::optional<std::wstring_view> edit() {
    int count = 0;
    const wchar_t* const typed = libedit_.el_wgets(state_, &count);
    set(EL_PREP_TERM, 0);
    if (typed == nullptr || count <= 0 || interrupt_pending) return std::nullopt;
    return std::wstring_view(typed, static_cast<std::size_t>(count));
  }

  // One key at a time, so that other processes run in between. libedit keeps the line meanwhile.
  std::optional<std::wstring_view> edit_in_steps() {
    constexpr std::wstring_view end_of_input = L"\4";
    if (!std::exchange(is_stepping_, true)) set(EL_UNBUFFERED, 1);
    is_abandoned_ = false;
    std::wstring_view typed;
    while (!is_abandoned_ && typed != end_of_input && !typed.ends_with(L'\n')) {
      if (!keyboard_.has_key()) await_input(STDIN_FILENO);
      int count = 0;
      const wchar_t* const line = libedit_.el_wgets(state_, &count);
      typed = count > 0 ? std::wstring_view(line, static_cast<std::size_t>(count)) : L"";
    }
    stop_stepping();
    if (is_abandoned_ || typed == end_of_input) return std::nullopt;
    return typed;
  }

  // Returns 1 with a key, and 0 to abandon the line.
  int next_key(wchar_t& key) {
    Keyboard::Event event = Keyboard::Event::redraw;
    while ((event = keyboard_.next(key)) == Keyboard::Event::redraw) {
      tcsetattr(STDIN_FILENO, TCSADRAIN, &raw_mode_);
      libedit_.el_resize(state_);
      show("\r");
      set(EL_REFRESH);
    }
    is_abandoned_ = event != Keyboard::Event::key;
    return is_abandoned_ ? 0 : 1;
  }

  unsigned char press_tab() {
    const LineInfoW* const line = libedit_.el_wline(state_);
    const Completion completion =
        keyboard_.is_pasting() ? Completion{"\t", ""}
                               : complete(narrow({line->buffer, line->cursor}), terminal_width());
    if (!completion.choices.empty()) {
      show("\n" + completion.choices);
      return CC_REDISPLAY;
    }
    if (completion.insertion.empty()) return CC_REFRESH_BEEP;
    libedit_.el_winsertstr(state_, widen(completion.insertion).c_str());
    return CC_REFRESH;
  }

  // A form of several lines is one entry.
  void remember(const std::string& text, bool continues_entry) {
    if (continues_entry) {
      tell_history(H_FIRST);
      tell_history(H_APPEND, widen("\n" + text).c_str());
    } else if (text.find_first_not_of(" \t") != std::string::npos) {
      tell_history(H_ENTER, widen(text).c_str());
    } else {
      return;
    }
    file_.append(text, continues_entry);
  }

  Libedit libedit_;
  EditLine* state_;
  HistoryW* history_;
  HistoryFile file_;
  Keyboard keyboard_;
  termios raw_mode_{};
  std::wstring prompt_;
  std::string line_;
  bool is_stepping_ = false;
  bool is_abandoned_ = false;
};

}  // namespace

void start_line_editor() {
  const Libedit libedit;
  if (!libedit.is_complete()) return;
  // A terminal whose locale is unset, or not installed, is almost always in UTF-8.
  const char* const locale = std::setlocale(LC_CTYPE, "");
  if (locale == nullptr || std::string_view(locale) == "C") std::setlocale(LC_CTYPE, "C.UTF-8");
  editor = new LineEditor(libedit);
  std::atexit([] { editor->stop_stepping(); });
  set_terminal_source([](std::string_view prompt, bool inside_form) {
    return editor->read_line(prompt, inside_form);
  });
}

}  // namespace fuda::cli

#else

void fuda::cli::start_line_editor() {}

#endif
