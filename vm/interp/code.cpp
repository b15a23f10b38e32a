#include "vm/interp/code.h"

#include <algorithm>

#include "vm/compile/unit.h"
#include "vm/native/native.h"

namespace fuda {
namespace {

// Laid out as a Poll.
constexpr struct {
  Handler handler = nullptr;
  Word opcode = 0;
  Gate gate{};
  Word frame_bytes = Instruction::retired_size;
} unlinked;
static_assert(sizeof unlinked == poll_bytes);

struct AllCode {
  Lock lock;
  std::vector<Code*> list;
};

AllCode& all_code() {
  static auto* const all = new AllCode;
  return *all;
}

}  // namespace

Code::Code(Unit* owner, Variant which) : Pinned(Kind::internal), unit(owner), variant(which) {
  const std::lock_guard guard(all_code().lock);
  index_ = all_code().list.size();
  all_code().list.push_back(this);
}

Code::~Code() {
  const std::lock_guard guard(all_code().lock);
  std::vector<Code*>& list = all_code().list;
  list[list.back()->index_ = index_] = list.back();
  list.pop_back();
}

void Code::for_each(void (*visit)(const Code&)) {
  for (const Code* code : all_code().list) visit(*code);
}

const Instruction* unlinked_entry() { return reinterpret_cast<const Instruction*>(&unlinked); }

const Landing& Code::landing(const Node* node) const {
  return *std::partition_point(landings.begin(), landings.end(), [node](const Landing& landing) {
    return std::less()(landing.node, node);
  });
}

const Site& Code::twin_of(const Site& other) const {
  return *std::find_if(sites.begin(), sites.end(), [&other](const Site& site) {
    return site.node == other.node && site.role == other.role;
  });
}

void Code::retire() const {
  for (const std::uint32_t entry : entries) {
    store_shared(at(entry)->operand<Op::Poll, 1>(), Instruction::retired_size);
  }
  native::forget(*this);
}

void Code::trace(gc::Visitor& visitor) {
  visitor.visit(unit);
  visitor.visit(module);
  for (const Instruction* instruction = begin(); instruction != end();
       instruction = instruction->next()) {
    const OpInfo& op = info(instruction->op);
    for (std::size_t i = 0; i < op.count; ++i) {
      if (op.kinds[i] == Operand::Constant || op.kinds[i] == Operand::Name) {
        visitor.visit(instruction->field<Value>(op.offsets[i]));
      } else if (op.kinds[i] == Operand::Entry) {
        const auto* const entry = instruction->field<const Instruction*>(op.offsets[i]);
        if (entry != unlinked_entry()) visitor.visit(entry->site().code);
      }
    }
  }
}

}  // namespace fuda
