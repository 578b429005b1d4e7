"""Boxes, buttons and text. Every string is escaped here, so that no name can become markup."""

import uuid
from collections.abc import Callable
from functools import cache
from html import escape
from pathlib import Path
from typing import Any, TypeVar

import anywidget
import ipywidgets as ipw
import traitlets

from .glossary import SENTENCES, explained

W = TypeVar("W", bound=ipw.Widget)

_shared: dict[type, Any] = {}


@cache
def static(*names: str) -> str:
    """The files of static/, joined. A widget's script is one module and cannot import its neighbours."""
    return "\n".join((Path(__file__).parent / "static" / name).read_text("utf-8") for name in names)


def shared(kind: type[W]) -> W:
    """This kernel's one widget of a kind, made anew if it was closed."""
    if kind not in _shared or _shared[kind].comm is None:
        _shared[kind] = kind()
    return _shared[kind]


def make(kind: type[W], *classes: str, **traits: Any) -> W:
    """A widget styled by CSS classes. Sharing Layout and Style spares the browser two models in three."""
    traits["layout"] = shared(ipw.Layout)
    traits.setdefault("tooltip", "")  # Voilà would show None as the word "null"
    if hasattr(kind, "style"):
        traits["style"] = shared(kind.style.klass)
    widget = kind(_dom_classes=classes, **traits)
    return explained(widget, traits.get("description", "")) if "cn-field" in classes else widget


def box(css_class: str, *children: ipw.Widget) -> ipw.Box:
    return make(ipw.Box, css_class, children=children)


def button(words: str, action: Callable[[], object], *classes: str) -> ipw.Button:
    widget = make(ipw.Button, *classes, description=words)
    widget.on_click(lambda _: action())
    return widget


def set_class(widget: ipw.DOMWidget, css_class: str, present: bool) -> None:
    (widget.add_class if present else widget.remove_class)(css_class)


def show_if(widget: ipw.DOMWidget, visible: bool) -> None:
    """An anywidget does not follow changes to its classes: to hide one, put it in a box."""
    set_class(widget, "cn-hidden", not visible)


def paragraphs(*texts: str) -> str:
    return "".join(f"<p>{escape(text)}</p>" for text in texts if text)


def words(css_class: str, *texts: str) -> ipw.HTML:
    return make(ipw.HTML, css_class, value=paragraphs(*texts))


class Fold(ipw.Box):
    """Children behind a button. Unlike an Accordion it needs no icon font, which Voilà lacks offline."""

    def __init__(self, title: str, *children: ipw.Widget) -> None:
        self._title = title
        self._toggle = make(ipw.ToggleButton, "cn-fold-toggle", description=title)
        body = make(ipw.Box, "cn-fold-body", "cn-hidden", children=children)
        self._toggle.observe(lambda change: show_if(body, change.new), "value")
        super().__init__([self._toggle, body], layout=shared(ipw.Layout), _dom_classes=["cn-fold"])

    def unfold(self) -> None:
        self._toggle.value = True

    def count(self, in_force: int) -> None:
        """Say on the button how many of the folded settings are in force."""
        self._toggle.description = f"{self._title} ({in_force} set)" if in_force else self._title


def module(*names: str) -> str:
    """The module of a ScriptedWidget, from files that define `render`."""
    return static("dom.js", *names, "widget.js")


class ScriptedWidget(anywidget.AnyWidget):
    """An anywidget whose script knows its id, which it needs to recover from a late start."""

    own_id = traitlets.Unicode().tag(sync=True)

    def __init__(self, **traits: Any) -> None:
        own_id = uuid.uuid4().hex
        super().__init__(model_id=own_id, own_id=own_id, **traits)


class Theme(ScriptedWidget):
    """Carries the style sheet, says when a page shows it, and keeps Jupyter's shortcuts out of panels.

    What it shows is the notice of a lost kernel, which the style sheet hides while there is one.
    """

    _esm = module("help.js", "theme.js")
    _css = static("theme.css")
    sentences = traitlets.Dict(SENTENCES).tag(sync=True)
    seen = traitlets.Bool().tag(sync=True)  # whether any page has shown it
