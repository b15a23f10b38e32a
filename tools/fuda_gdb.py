"""Shows Lisp values in gdb: in `print` and `backtrace`, and by the command `lisp WORD`.

It only reads memory, so it works on a core file, and on a value that is damaged. The tags are
those of gc/value.h; the kinds and a symbol's layout come from the binary's debugging information.
"""

import struct
from collections.abc import Iterator

# Whether the two exemptions are needed depends on whether stubs for gdb are installed.
# mypy: no-warn-unused-ignores
import gdb  # type: ignore[import]

MOST_OBJECTS = 60
MOST_BYTES = 200
WORD_MASK = (1 << 64) - 1
CONS, SYMBOL, OBJECT, PROCEDURE, FLONUM, IMMEDIATE = 1, 2, 3, 5, 6, 7
CHARACTER = 0x0f
PINNED_HEADER_OFFSET = 16
IMMEDIATES = {0x07: "#<unbound>", 0x107: "#<transferred>", 0x17: "#f", 0x117: "#t",
              0x217: "#<unspecified>", 0x317: "#<eof>"}


def word_at(address: int) -> int:
    return int(gdb.Value(address).cast(gdb.lookup_type("unsigned long").pointer()).dereference())


def bytes_at(address: int, count: int) -> bytes:
    return bytes(gdb.selected_inferior().read_memory(address, count)) if count else b""


def as_double(bits: int) -> float:
    return float(struct.unpack("d", struct.pack("Q", bits & WORD_MASK))[0])


def header_of(word: int) -> tuple[str, int]:
    """The object's kind and length."""
    header = word_at(word & ~7)
    kinds = {field.enumval: field.name for field in gdb.lookup_type("fuda::Kind").fields()}
    kind = kinds.get(header >> 8 & 0xff) if header & 15 == 8 + OBJECT else None
    return (kind.split("::")[-1], header >> 16) if kind else ("moved or damaged", 0)


def string_of(word: int) -> str:
    length = header_of(word)[1]
    text = bytes_at(word - OBJECT + 8, min(length, MOST_BYTES)).decode(errors="replace")
    return text + ("..." if length > MOST_BYTES else "")


def pinned_field(word: int, offset: int) -> int:
    return word_at((word & ~7) - PINNED_HEADER_OFFSET + offset)


def name_of(symbol: int) -> str:
    fields = gdb.lookup_type("fuda::SymbolRecord").fields()
    offset = next(field.bitpos for field in fields if field.name == "name") // 8
    return string_of(pinned_field(symbol, offset))


class Writer:
    """Writes one value, up to a number of objects, so that a cycle ends."""

    def __init__(self) -> None:
        self.objects_left = MOST_OBJECTS

    def text(self, word: int) -> str:
        self.objects_left -= 1
        try:
            return self.unguarded_text(word)
        except gdb.MemoryError:
            return f"#<unreadable {word:#x}>"

    def unguarded_text(self, word: int) -> str:
        tag = word & 7
        if word & 3 == 0:
            return str((word - (word >> 63 << 64)) >> 2)
        if tag == FLONUM:
            return repr(as_double((word >> 5 | word << 59) - (1 << 58) - (FLONUM << 59)))
        if word & 0xff == CHARACTER:
            return f"#\\x{word >> 8:x}"
        if tag == IMMEDIATE:
            return IMMEDIATES.get(word, f"#<{word:#x}>")
        if tag == SYMBOL:
            return name_of(word)
        if tag == CONS:
            return "(" + " ".join(self.list_parts(word)) + ")"
        return self.object_text(word)

    def list_parts(self, word: int) -> Iterator[str]:
        while word & 7 == CONS:
            if self.objects_left <= 0:
                yield "..."
                return
            yield self.text(word_at(word - CONS))
            word = word_at(word - CONS + 8)
        if (tail := self.text(word)) != "nil":
            yield ". " + tail

    def vector_parts(self, body: int, length: int) -> Iterator[str]:
        for index in range(length):
            if self.objects_left <= 0:
                yield "..."
                return
            yield self.text(word_at(body + 8 * index))

    def object_text(self, word: int) -> str:
        kind, length = header_of(word)
        body = (word & ~7) + 8
        if kind == "string":
            return f'"{string_of(word)}"'
        if kind == "flonum":
            return repr(as_double(word_at(body)))
        if kind.endswith("_bignum") and length <= MOST_BYTES:
            magnitude = sum(word_at(body + at) << 8 * at for at in range(0, length, 8))
            return str(-magnitude if kind.startswith("negative") else magnitude)
        if kind == "vector":
            return "#(" + " ".join(self.vector_parts(body, length)) + ")"
        if self.objects_left > 0 and kind == "closure":
            return f"#<closure of {self.text(word_at(body))}>"
        if self.objects_left > 0 and word & 7 == PROCEDURE and kind in ("builtin", "function"):
            # A procedure's name is its first field.
            return "C#" + self.text(pinned_field(word, gdb.lookup_type("fuda::Pinned").sizeof))
        return f"#<{kind} {word:#x}>"


def bits_of(value: gdb.Value) -> int | None:
    """The word in a fuda::Value, or in any subclass of it."""
    kind = value.type.strip_typedefs()
    if kind.code != gdb.TYPE_CODE_STRUCT or value.is_optimized_out:
        return None
    if kind.tag == "fuda::Value":
        return int(value["bits_"])
    bases = [field for field in kind.fields() if field.is_base_class]
    return bits_of(value[bases[0]]) if bases and kind.sizeof == 8 else None


class ValuePrinter:
    def __init__(self, word: int) -> None:
        self.word = word

    def to_string(self) -> str:
        return Writer().text(self.word)


def find_printer(value: gdb.Value) -> ValuePrinter | None:
    word = bits_of(value)
    return None if word is None else ValuePrinter(word)


class LispCommand(gdb.Command):  # type: ignore[misc]
    """lisp WORD: shows a register, a number or a fuda::Value as a Lisp value."""

    def invoke(self, argument: str, from_terminal: bool) -> None:
        value = gdb.parse_and_eval(argument)
        word = bits_of(value)
        print(Writer().text(int(value) & WORD_MASK if word is None else word))


LispCommand("lisp", gdb.COMMAND_DATA, gdb.COMPLETE_EXPRESSION)
gdb.pretty_printers.append(find_printer)
