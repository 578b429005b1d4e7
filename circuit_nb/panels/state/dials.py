"""The setting `model`, taken apart for the controls that each turn one part of it."""

from dataclasses import replace
from typing import Any

from ...diffusion import Model, as_diffusion
from ...question import DIALS

BASE_MODEL = "base_model"  # "ic" or "lt", whatever the dials
_DEFAULTS = {dial.name: dial.default for dial in DIALS}
PARTS = (BASE_MODEL, *_DEFAULTS)


def parts_of(model: Model) -> dict[str, Any]:
    diffusion = as_diffusion(model)
    return {BASE_MODEL: diffusion.model} | {dial: getattr(diffusion, dial) for dial in _DEFAULTS}


def with_part(model: Model, part: str, value: Any) -> Model:
    """None turns a dial back."""
    change = {"model": value} if part == BASE_MODEL else {part: _DEFAULTS[part] if value is None else value}
    return replace(as_diffusion(model), **change)._recorded()
