"""A walk through XML that keeps line numbers, ignores namespaces and expands no entity."""

from collections.abc import Callable
from dataclasses import dataclass, field
from xml.parsers import expat

from ...errors import InputError
from ...runtime.progress import checkpoint
from .. import limits

_CHUNK = 2**20
_INTEGERS = {"int", "integer", "long", "short", "byte"}
_FLOATS = {"float", "double"}
_TRUTH = {"true": True, "1": True, "false": False, "0": False}


@dataclass(slots=True)
class Element:
    tag: str
    attributes: dict[str, str]
    line: int
    parent: "Element | None"
    children: list["Element"] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.pieces).strip()

    def find(self, tag: str) -> list["Element"]:
        """The elements with this tag, at any depth below."""
        found, waiting = [], self.children[::-1]
        while waiting:
            element = waiting.pop()
            if element.tag == tag:
                found.append(element)
            waiting += element.children[::-1]
        return found

    def inherited(self, attribute: str) -> str | None:
        element: Element | None = self
        while element is not None and attribute not in element.attributes:
            element = element.parent
        return None if element is None else element.attributes[attribute].strip().lower()


def walk(text: bytes, root: str, handlers: dict[str, Callable[[Element], None]]) -> None:
    """Hand each element that has a handler to it when it closes, and then forget it."""
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    stack: list[Element] = []
    deepest = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal deepest
        tag = name.rpartition(":")[2].lower()
        if not stack and tag != root:
            raise InputError(f"It is XML, but its root is <{name[:40]}> and not <{root}>.")
        stack.append(Element(tag, attributes, parser.CurrentLineNumber, stack[-1] if stack else None))
        if len(stack) > deepest:
            limits.check_depth(deepest := len(stack))

    def end(_name: str) -> None:
        element = stack.pop()
        if element.tag in handlers:
            handlers[element.tag](element)
        elif stack:
            stack[-1].children.append(element)

    def characters(piece: str) -> None:
        if stack[-1].pieces or not piece.isspace():
            stack[-1].pieces.append(piece)

    def refuse_entity(*_details: object) -> None:
        raise InputError("It uses XML entities, which are never expanded. Remove its <!DOCTYPE …> part.")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = characters
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    body = text.lstrip()
    if not body.startswith(b"<?xml"):  # only a declaration minds the blank lines above it
        body = text
    try:
        for at in range(0, len(body), _CHUNK):
            checkpoint()
            parser.Parse(body[at : at + _CHUNK], False)
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        cut_off = stack and error.lineno >= body.count(b"\n")
        raise InputError(
            f"Line {error.lineno} is not valid XML: {expat.ErrorString(error.code)}. "
            + ("The file seems to be truncated." if cut_off else "Correct it, or export the file again.")
        ) from None


def typed(text: str, kind: str | None) -> object:
    """A value as its declared type, or as it is written if it is not of that type."""
    kind = (kind or "").lower()
    try:
        if kind in _INTEGERS:
            return int(text)
        if kind in _FLOATS:
            return float(text)
    except ValueError:
        return text or None
    return _TRUTH.get(text.lower(), text) if kind == "boolean" else text
