#include "vm/native/toolchain/toolchain.h"

#include <dlfcn.h>
#include <link.h>
#include <pthread.h>
#include <unistd.h>

#include <atomic>
#include <condition_variable>
#include <csignal>
#include <cstring>
#include <mutex>

#include "vm/native/toolchain/cache.h"
#include "vm/native/toolchain/compiler.h"
#include "vm/native/toolchain/digest.h"
#include "vm/native/toolchain/host.h"
#include "vm/native/toolchain/keeper.h"

namespace fuda::toolchain {
namespace {

// The notes of the executable hold the linker's digest of it.
int append_notes(dl_phdr_info* executable, std::size_t /*size*/, void* notes) {
  for (const auto& segment : std::span(executable->dlpi_phdr, executable->dlpi_phnum)) {
    if (segment.p_type != PT_NOTE) continue;
    const auto* const start =
        reinterpret_cast<const char*>(executable->dlpi_addr + segment.p_vaddr);
    static_cast<std::string*>(notes)->append(start, segment.p_memsz);
  }
  return 1;
}

std::string own_identity() {
  std::string notes;
  dl_iterate_phdr(append_notes, &notes);
  return notes;
}

struct Tools {
  Compiler compiler;
  Cache cache = Cache::of_user();
  std::string identity = digest_parts({own_identity(), compiler.identity()});

  Job job(const Source& source, Priority priority) const {
    std::vector<std::string> command = compiler.command(source);
    std::string words;
    for (const std::string& word : command) words += word + '\0';
    return {cache, digest_parts({identity, words, source.text}), std::move(command),
            Compiler::time_limit(source, priority), priority};
  }
};

// What this run has learnt about its compiler and its cache.
class Workshop {
 public:
  // It is never destroyed, since a build may be going on while the program ends.
  static Workshop& get() {
    static auto* const workshop = new Workshop;
    return *workshop;
  }

  const std::optional<Tools>& tools() const { return tools_; }

  std::optional<std::string> obstacle() {
    const std::lock_guard hold(mutex_);
    return obstacle_;
  }

  void note_success() {
    const std::lock_guard hold(mutex_);
    has_succeeded_ = true;
  }

  // One unit may be at fault rather than the compiler, which therefore has three chances.
  void note_failure(const std::string& why, bool is_final) {
    const std::lock_guard hold(mutex_);
    if (!has_succeeded_ && (is_final || ++failures_ == 3)) obstacle_ = why;
  }

 private:
  Workshop() {
    try {
      tools_.emplace();
    } catch (const Obstacle& obstacle) {
      obstacle_ = obstacle.what();
    }
  }

  std::optional<Tools> tools_;
  std::mutex mutex_;
  std::optional<std::string> obstacle_;
  bool has_succeeded_ = false;
  int failures_ = 0;
};

Library load_file(const std::string& path) {
  void* const handle = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (handle == nullptr) throw Obstacle(std::string("cannot load compiled code: ") + dlerror());
  return Library(handle);
}

// Throws Obstacle if the entry is whole but cannot be loaded.
std::optional<Library> load_entry(const Job& job) {
  if (!job.cache.has(job.key)) return std::nullopt;
  static auto* const loading = new std::mutex;
  const std::lock_guard hold(*loading);
  const std::string entry = job.cache.entry(job.key);
  void* const earlier = dlopen(entry.c_str(), RTLD_NOW | RTLD_NOLOAD);
  if (earlier == nullptr) return load_file(entry);
  dlclose(earlier);
  // The loader gives static data of its own only to another file.
  const std::optional<std::string> bytes = read_whole(entry, Cache::capacity);
  if (!bytes) return std::nullopt;
  const struct Folder {
    ~Folder() { remove_path(path); }
    std::string path;
  } work{job.cache.make_work_folder()};
  static std::uint64_t copies = 0;
  const std::string copy = work.path + "/" + std::to_string(++copies) + ".so";
  write_whole(copy, *bytes);
  return load_file(copy);
}

std::string failure_text(const Job& job, Outcome outcome) {
  const std::string subject = "the C compiler " + Workshop::get().tools()->compiler.name();
  if (outcome == Outcome::timed_out) {
    return subject + " gave no answer in " + std::to_string(job.time_limit.count()) + " ms";
  }
  const std::string complaint = last_complaint(job.cache);
  return subject + " failed" + (complaint.empty() ? "" : ": " + complaint);
}

// The thread has a small stack, and leaves all signals to the VM's own threads.
void start_thread(void* (*function)(void*), void* argument) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  pthread_attr_setstacksize(&attributes, std::size_t{1} << 20);
  sigset_t all;
  sigset_t usual;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &usual);
  pthread_t thread{};
  const int error = pthread_create(&thread, &attributes, function, argument);
  pthread_sigmask(SIG_SETMASK, &usual, nullptr);
  pthread_attr_destroy(&attributes);
  if (error != 0) throw Obstacle(std::string("cannot start a thread: ") + std::strerror(error));
}

}  // namespace

void* Library::find(const char* name) const { return dlsym(handle_, name); }

void Library::unload() const { dlclose(handle_); }

std::span<const std::byte> function_at(const void* entry) {
  Dl_info place{};
  void* symbol = nullptr;
  if (dladdr1(entry, &place, &symbol, RTLD_DL_SYMENT) == 0 || symbol == nullptr) return {};
  if (place.dli_saddr != entry) return {};
  return {static_cast<const std::byte*>(entry), static_cast<const ElfW(Sym)*>(symbol)->st_size};
}

std::optional<std::string> obstacle() { return Workshop::get().obstacle(); }

std::optional<Library> find_cached(const Source& source) {
  const std::optional<Tools>& tools = Workshop::get().tools();
  try {
    return tools ? load_entry(tools->job(source, Priority::background)) : std::nullopt;
  } catch (const Obstacle&) {
    return std::nullopt;
  }
}

struct Build::State {
  // What the build's thread owns.
  struct Task {
    std::shared_ptr<State> state;
    Job job;
    std::string text;
    void (*when_done)();
  };

  ~State() {
    if (library && !is_taken) library->unload();
  }

  static void* work(void* argument) {
    const std::unique_ptr<Task> task(static_cast<Task*>(argument));
    task->state->compile(task->job, task->text);
    task->state->announce();
    if (task->when_done != nullptr) task->when_done();
    return nullptr;
  }

  void compile(const Job& job, const std::string& text) {
    Outcome outcome = Outcome::failed;
    try {
      outcome = carry_out(job, text);
      if (outcome != Outcome::built) throw Obstacle(failure_text(job, outcome));
      library = load_entry(job);
      if (!library) throw Obstacle("the compiled code has vanished from the cache");
      Workshop::get().note_success();
    } catch (const std::exception& error) {
      failure = error.what();
      Workshop::get().note_failure(failure, outcome == Outcome::timed_out);
    }
  }

  void announce() {
    const std::lock_guard hold(mutex);
    is_done = true;
    done.notify_all();
  }

  std::optional<Library> library;
  std::string failure;
  std::atomic<bool> is_done = false;  // After it is set, the two above do not change.
  bool is_taken = false;
  std::mutex mutex;
  std::condition_variable done;
};

Build::Build(const Source& source, Priority priority, void (*when_done)())
    : state_(std::make_shared<State>()) {
  try {
    if (const std::optional<std::string> why = obstacle()) throw Obstacle(*why);
    Job job = Workshop::get().tools()->job(source, priority);
    state_->library = load_entry(job);
    if (!state_->library) {
      auto* const task = new State::Task{state_, std::move(job), source.text, when_done};
      std::unique_ptr<State::Task> unless_started(task);
      start_thread(State::work, task);
      static_cast<void>(unless_started.release());
      return;
    }
  } catch (const Obstacle& obstacle) {
    state_->failure = obstacle.what();
  }
  state_->is_done = true;
}

bool Build::is_done() const { return state_->is_done; }

bool Build::wait_for(std::chrono::milliseconds patience) const {
  std::unique_lock hold(state_->mutex);
  return state_->done.wait_for(hold, patience, [&] { return is_done(); });
}

std::optional<Library> Build::finish() {
  while (!wait_for(std::chrono::hours(1))) {}
  state_->is_taken = true;
  return state_->library;
}

std::string Build::failure() const { return is_done() ? state_->failure : ""; }

Trial try_compiler() {
  // The text is new each time, so that the cache does not answer for a compiler that has broken.
  const auto now = std::chrono::system_clock::now().time_since_epoch().count();
  const std::string serial = std::to_string(getpid()) + " " + std::to_string(now);
  const Source source{"long twice(long n) { return 2 * n; }  // " + serial + "\n"};
  Build build(source, Priority::foreground);
  const std::optional<Library> library = build.finish();
  const std::optional<Tools>& tools = Workshop::get().tools();
  if (tools) remove_path(tools->cache.entry(tools->job(source, Priority::foreground).key));
  if (!library) return {false, build.failure()};
  const auto twice = reinterpret_cast<long (*)(long)>(library->find("twice"));
  const std::string compiler = tools->compiler.name();
  if (twice == nullptr || twice(21) != 42) return {false, compiler + " makes wrong code"};
  return {true, "compiled by " + compiler + " into " + tools->cache.folder()};
}

}  // namespace fuda::toolchain
