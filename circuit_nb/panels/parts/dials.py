"""The controls of the diffusion: its model, and the dials that are folded away until wanted."""

import ipywidgets as ipw

from ...diffusion import Diffusion, as_diffusion
from ...errors import InputError
from ...question import DIALS, MODELS, Option
from ..state.dials import BASE_MODEL
from .basics import Fold, box, show_if, words
from .columns import number_columns
from .form import Form, number, plain

_MODELS = {title.capitalize(): name for name, title in MODELS.items()}


def diffusion_controls(form: Form) -> ipw.Box:
    fold = Fold("How it spreads", *(_dial(form, dial) for dial in DIALS))
    form.follow(["model"], lambda: fold.count(len(as_diffusion(form.store["model"])._turned)))
    return box("cn-group", form.choice(BASE_MODEL, "Diffusion model", _MODELS), fold)


def _dial(form: Form, dial: Option) -> ipw.Box:
    def read(text: str) -> float:
        value = number(text)
        return int(value) if dial.kind.startswith("whole") and value.is_integer() else value

    def shown(value: object) -> str:
        return plain(value) if isinstance(value, int | float) else ""

    field = form.text(dial.name, dial.label, "None" if dial.default is None else "By node", read, shown)
    lacking = words("cn-hint", "This model has no such dial.")

    def show() -> None:
        field.disabled = not _has(form.store[BASE_MODEL], dial)
        show_if(lacking, field.disabled)

    form.follow([BASE_MODEL], show)
    by_node = [_by_column(form, dial)] if dial.kind.endswith("numbers") else []
    return box("cn-group", field, *by_node, words("cn-hint", dial.meaning), lacking)


def _by_column(form: Form, dial: Option) -> ipw.Dropdown:
    def choices() -> dict[str, object]:
        value = form.store[dial.name]
        same = value if isinstance(value, int | float) else dial.default
        return {"The same for all": same} | number_columns(form.store["network"])

    choice = form.choice(dial.name, f"{dial.label} of each node", choices)
    form.follow(
        [dial.name, "network", BASE_MODEL],
        lambda: show_if(choice, len(choice.options) > 1 and _has(form.store[BASE_MODEL], dial)),
    )
    return choice


def _has(model: str, dial: Option) -> bool:
    """`Diffusion` is asked, so that its rule is not written twice."""
    try:
        Diffusion(model, **{dial.name: 2 if dial.kind.startswith("whole") else 0.5})  # type: ignore[arg-type]
    except InputError:
        return False
    return True
