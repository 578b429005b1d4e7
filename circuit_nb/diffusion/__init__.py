"""How things spread: the `Diffusion`, its samplers, and the loops that run a cascade."""

from .diffusion import Diffusion, Model, as_diffusion, checked_diffusion

__all__ = ["Diffusion", "Model", "as_diffusion", "checked_diffusion"]
