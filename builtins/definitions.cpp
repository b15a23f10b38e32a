// Variables and definitions by name, and code pieces.

#include "builtins/builtin.h"
#include "vm/compile/function.h"
#include "vm/variables.h"

namespace fuda {
namespace {

Value definition_of(Symbol symbol) { return load_shared(symbol->definition); }

}  // namespace

BUILTIN("set", "(set variable value)", "Assigns value to the symbol variable, and returns it.",
        [](Symbol variable, Untouched value) {
          set_symbol_value(variable, value);
          return value;
        });

BUILTIN("boundp", "(boundp variable)", "Whether the symbol has a value.",
        [](Symbol variable) { return symbol_value(variable) != marker::unbound; });

BUILTIN("make-unbound", "(make-unbound variable)",
        "Takes the value from the symbol's current binding, and returns the symbol.",
        [](Symbol variable) {
          set_symbol_value(variable, marker::unbound);
          return variable;
        });

BUILTIN("getd", "(getd symbol)",
        "The symbol's definition: a lambda expression, a code piece or (macro . function).",
        [](Symbol symbol) {
          if (is_special_form(symbol)) {
            fail(Fault::undefined_function, symbol, "{} is a special form, with no definition");
          }
          const Value definition = definition_of(symbol);
          if (definition == marker::unbound) fail(Fault::undefined_function, symbol);
          return definition;
        });

BUILTIN("putd", "(putd symbol definition)",
        "Gives the symbol a definition, and returns the symbol.",
        [](Symbol symbol, Value definition) {
          define(symbol, resolved(definition, Reach::code));
          return symbol;
        });

BUILTIN("make-undefined", "(make-undefined symbol)",
        "Removes the symbol's definition, and returns the symbol.", [](Symbol symbol) {
          define(symbol, marker::unbound);
          return symbol;
        });

BUILTIN("definedp", "(definedp symbol)", "Whether the symbol names a function or a macro.",
        [](Symbol symbol) {
          return definition_of(symbol) != marker::unbound && !is_special_form(symbol);
        });

BUILTIN("specialp", "(specialp symbol)", "Whether the symbol names a special form.",
        [](Symbol symbol) { return is_special_form(symbol); });

BUILTIN("predefinedp", "(predefinedp object)",
        "Whether object is one of Fuda's own code pieces, or a symbol whose definition is one.",
        [](Value object) {
          return is_predefined(object.is<Symbol>() ? definition_of(object.as<Symbol>()) : object);
        });

BUILTIN("funcname", "(funcname code)", "The name of the code piece.",
        [](Procedure code) { return code->name(); });

BUILTIN("minarg", "(minarg code)", "The fewest arguments that the code piece takes.",
        [](Procedure code) -> Fixnum { return code->arity().min; });

BUILTIN("maxarg", "(maxarg code)",
        "The most arguments that the code piece takes, or -1 if there is no limit.",
        [](Procedure code) -> Fixnum {
          const std::uint32_t max = code->arity().max;
          return max == Arity::unlimited ? Fixnum(-1) : Fixnum(max);
        });

}  // namespace fuda
