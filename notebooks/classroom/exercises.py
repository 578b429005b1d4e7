"""The lessons' self-checks. The answers are below, so read on only if you mean to."""

import math
from numbers import Real

# Each exercise has its answer and a hint.
_EXERCISES = {
    "1.1": (2 / 3, "Cy hears only Bo, who stands at 1 V. Divide what Cy hears by 1 + λ."),
    "1.2": (0.569, "Try Bo = 0.5 / (1 + λ) × (1 + Cy) with Cy = Bo / (1 + λ), or let the model try some λ."),
    "1.3": (
        "Tornabuoni",
        "Who reaches the Medici is a column of the influence matrix. Leave out the Medici.",
    ),
    "2.1": (0.0, "Look at the picture. Which way could the message take from Valjean to Napoleon?"),
    "2.2": ({"Medici", "Guadagni", "Strozzi", "Salviati"}, "greedy() takes a model, and returns a team."),
    "2.3": (9, "Count the nodes whose upper bound is above the largest importance."),
    "3.1": ("Gus", "Load the file with askers first, and see who comes first in cn.select."),
    "3.2": (5, "simulate(...).curve has the spread of the first seed, of the first two, and so on."),
    "3.3": ({"Chen", "Uma", "Lena"}, "cn.select takes exclude=[...]. Use method='circuit-refined'."),
    "4.1": (0.49, "Cy must listen to Ann and also to Bo, and the two chances are independent."),
    "4.2": (8, "Draw the ring. At each step, who has two friends that have the habit already?"),
    "4.3": (3, "How many ties does the first convert need? And the second, who knows the first?"),
}
_TOLERANCE = 0.006  # an answer may be rounded to two decimals


def check(exercise, answer):
    """Say whether `answer` solves the exercise, and give a hint if it does not."""
    expected, hint = _EXERCISES[exercise]
    if answer is ...:
        print("Replace the three dots with your answer, and run the cell again.")
    elif _agrees(answer, expected):
        print("Correct.")
    else:
        print(f"Not yet. {hint}")


def _agrees(answer, expected):
    if isinstance(expected, set):
        names = getattr(answer, "seeds", answer)
        return isinstance(names, list | tuple | set) and set(map(str, names)) == expected
    if isinstance(expected, str):
        return isinstance(answer, str) and answer.casefold() == expected.casefold()
    return isinstance(answer, Real) and math.isclose(answer, expected, abs_tol=_TOLERANCE)
