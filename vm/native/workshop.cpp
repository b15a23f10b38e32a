#include "vm/native/workshop.h"

#include <algorithm>
#include <map>
#include <memory>

#include "arch/c_text.h"
#include "vm/interp/sampling.h"
#include "vm/native/native.h"
#include "vm/native/translation.h"
#include "vm/process/kernel.h"
#include "vm/process/world.h"
#include "vm/vm.h"

namespace fuda::native {
namespace {

using State = Module::State;

constexpr std::ptrdiff_t most_builds = 3;
// Each takes five mappings, and Linux allows a process about 65,000.
constexpr std::size_t most_loaded = 2000;

// A library, and its checks that trap.
struct Loaded {
  toolchain::Library library;
  std::unique_ptr<arch::TrapTable> traps;
};

Loaded take_in(const toolchain::Library& library) {
  const auto sites = reinterpret_cast<const void* (*)(int)>(library.find("trap_sites"));
  return {library,
          sites != nullptr ? std::make_unique<arch::TrapTable>(sites(0), sites(1)) : nullptr};
}

class Register final : public gc::Roots {
 public:
  // Its library is unloaded by the next collection, during which no thread can be running it.
  void retire(const Module& module) {
    if (auto loaded = libraries.extract(&module)) unused_.push_back(std::move(loaded.mapped()));
  }

  void sweep(const gc::Survivors& survivors) override {
    if (survivors.is_full()) {
      std::erase_if(live, [&](const Module* module) {
        return !survivors.contains(module) && (retire(*module), true);
      });
    }
    for (const Loaded& loaded : std::exchange(unused_, {})) loaded.library.unload();
  }

  std::size_t loaded_count() const { return libraries.size() + unused_.size(); }

  std::vector<Module*> live;
  std::map<const Module*, Loaded> libraries;
  std::uint64_t functions = 0;
  bool counts_turns = false;

 private:
  std::vector<Loaded> unused_;
};

// Never destroyed: workers may be running native code while the program ends.
Register& all_modules = *new Register;

Counting choose_counting() {
  // A run that is to be repeatable must not depend on when its code becomes native.
  const SchedulerOptions& scheduler = vm_options().scheduler;
  if (scheduler.name != SchedulerOptions().name || scheduler.quantum || sampler != nullptr) {
    return Counting::exact;
  }
  return all_modules.counts_turns || kernel->is_counting ? Counting::rough : Counting::none;
}

void announce_build() {
  has_news = true;
  request_safepoints();
}

void install(Module& module, const std::optional<toolchain::Library>& library) {
  if (library) all_modules.libraries.emplace(&module, take_in(*library));
  module.state = library && module.install(*library) ? State::installed : State::failed;
  module.source = {};
  module.build.reset();
  if (module.state == State::failed) return;
  all_modules.functions += static_cast<std::uint64_t>(std::ranges::count_if(
      module.codes, [&module](const Code* code) { return code->module == &module; }));
  // They may have been leaving for want of this one.
  for (Module* other : all_modules.live) {
    if (other->state == State::installed) other->reopen();
  }
}

void start(Module& module, toolchain::Priority priority) {
  module.state = State::building;
  module.build.emplace(module.source, priority, announce_build);
}

}  // namespace

const std::vector<Module*>& modules() { return all_modules.live; }

bool has_room_for_modules() { return all_modules.loaded_count() < most_loaded; }

Module& make_module(std::vector<const Code*>& codes) {
  Module& module = *make_pinned<Module>(choose_counting());
  Translation translation(module);
  for (std::size_t i = 0; i < codes.size() && !translation.is_full(); ++i)
    translation.add(*codes[i]);
  std::erase_if(codes, [&module](const Code* code) { return code->module == &module; });
  module.source.text = translation.finish();
  module.changed();
  module.charge(module.source.text.size() + module.exits.size() * 2 * sizeof(Exit));
  all_modules.live.push_back(&module);
  if (module.routines.empty()) {
    install(module, std::nullopt);
  } else if (const auto library = toolchain::find_cached(module.source)) {
    install(module, library);
  }
  return module;
}

void queue(Module& module) {
  module.state = State::queued;
  tend_builds();
}

void build_now(Module& module) { start(module, toolchain::Priority::foreground); }

void tend_builds() {
  const std::vector<Module*>& live = all_modules.live;
  const auto install_if_built = [](Module& module) {
    if (module.build && module.build->is_done()) install(module, module.build->finish());
  };
  for (Module* module : live) install_if_built(*module);
  for (Module* module : live) {
    if (module->state != State::queued) continue;
    if (std::ranges::count(live, State::building, &Module::state) >= most_builds) return;
    start(*module, toolchain::Priority::background);
    install_if_built(*module);
  }
}

void count_turns() { all_modules.counts_turns = true; }

void withdraw(Module& module) {
  module.withdraw();
  std::erase(all_modules.live, &module);
  all_modules.retire(module);
}

std::uint64_t installed_functions() { return all_modules.functions; }

}  // namespace fuda::native
