// One C text, and the tables that go with it once it is loaded.

#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "vm/interp/code.h"
#include "vm/native/toolchain/toolchain.h"

namespace fuda::native {

// What a routine returns. The allocation pointer travels with every call and return, and so stays
// in a register.
struct Result {
  Word value;  // marker::transferred, if the routine has left.
  Word top;
};

// The most arguments that a routine takes.
inline constexpr std::uint32_t most_arguments = 12;

// One C function. That for an entry is `Result f(top, arguments..., closure)`, and may ignore the
// closure. The other kind is `Result f(top, frame, poll)`, and takes over a frame at any Poll.
struct Routine {
  static constexpr std::uint32_t resuming = ~std::uint32_t{0};

  const Code* code;
  std::uint32_t entry;  // An index into Code::entries, or `resuming`.
  const void* address = nullptr;

  std::uint32_t argument_count() const;
  bool operator==(const Routine&) const = default;
};

// How a module's code counts towards the end of its process's turn.
enum class Counting : std::uint8_t {
  none,   // It cannot run while turns are being counted.
  rough,  // It keeps a count of its own, and now and then adds that in.
  exact,  // Every Poll is a safepoint, and counts just as it does in the interpreter.
};

// What a Gate leads to.
struct Entrance {
  const void* direct = nullptr;
  const void* resuming = nullptr;
  std::uint32_t argument_count = 0;
  std::uint32_t offset = 0;  // Of the Poll.
  Counting counting = Counting::none;
  std::int32_t losses = 0;  // How many runs have lately ended too soon to pay.
  std::int32_t rest = 0;    // How many passes it last stayed shut for (runtime.cpp).
};

// A place where a routine leaves. Its slots are numbered from the routine's own frame.
struct Exit {
  struct Frame {
    const Instruction* at;
    Slot first;
    Slot frame_slots;
    bool operator==(const Frame&) const = default;
  };
  struct Live {
    std::uint16_t slot;
    bool is_real;  // The bits of a double.
    bool operator==(const Live&) const = default;
  };

  std::vector<Frame> frames;  // Outermost first: the routine's, and then those in line.
  std::vector<Live> live;
  const Site* guess = nullptr;  // The site that is to guess no more, if that is why it leaves.
  Slot used_slots = 0;          // So many may be in a scope.
  bool has_catchers = false;

  bool operator==(const Exit&) const = default;
};

// The Codes that it owns keep it alive. All but `trace` is for holders of the CompilerLock.
class Module final : public Pinned {
 public:
  enum class State : std::uint8_t {
    waiting,  // For its code to prove worth a compiler's time.
    queued,
    building,
    installed,
    failed,
    withdrawn,
  };

  explicit Module(Counting how) : Pinned(Kind::internal), counting(how) {}

  // Takes the code over from any other module.
  void own(const Code& code);
  // Opens the gates. False if the library lacks something.
  bool install(const toolchain::Library& library);
  // Opens them again, where native code had been leaving too soon to pay.
  void reopen();
  // Gives up its codes, whose Polls are counted again.
  void withdraw();

  void trace(gc::Visitor& visitor) override;

  const Counting counting;
  State state = State::waiting;
  std::vector<Routine> routines;   // Number n is the C function fn.
  std::vector<const Code*> codes;  // Theirs, and those that are in line.
  std::vector<Value> constants;    // The C array K has these. The first stands for the module.
  std::vector<Value> globals;      // The variables that it takes for never bound, or never changed.
  std::vector<Exit> exits;

  toolchain::Source source;  // Until it is loaded.
  std::optional<toolchain::Build> build;

 private:
  void open_gates(const Routine& routine);

  Value* table_ = nullptr;
  std::deque<Entrance> entrances_;
};

// Whether the code is translated as soon as it runs, and not only when it is hot.
bool is_compiled_at_once(const Code& code);

// The code has no native code from now on, and its Polls are counted.
void shut_gates(const Code& code);

// How many passes of a Poll are counted at once, at first and later.
inline constexpr std::int32_t first_count = 8;
inline constexpr std::int32_t later_count = 128;

template <class Visit>
void for_each_poll(const Code& code, Visit visit) {
  for (const Site& site : code.sites) {
    if (const Instruction* const at = code.at(site.offset); at->op == Op::Poll) visit(*at);
  }
}

}  // namespace fuda::native
