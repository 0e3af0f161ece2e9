"""The error that bad input raises, and help with wording it."""

from collections.abc import Collection, Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Input that cannot be used. The message names the argument, what is allowed and what came."""


def shown(value: object, width: int = 40) -> str:
    """A repr that is short enough for a one-line message."""
    try:
        text = repr(value)
    except ValueError:  # Python refuses to print integers of more than 4300 digits.
        return "a number with thousands of digits"
    text = " ".join(text.split())
    return text if len(text) <= width else text[: width - 1] + "…"


def suggestion(name: str, choices: Collection[str], cutoff: float) -> str:
    """A question that names the same choice in another case, or else the nearest; empty if none is near enough."""
    same = sorted(choice for choice in choices if choice.lower() == name.lower())
    nearest = same or get_close_matches(name, choices, 1, cutoff)
    return f" Did you mean {nearest[0]!r}?" if nearest else ""


def unknown_name(kind: str, name: object, choices: Iterable[str]) -> InputError:
    """The error for a name that is not among the choices, with the nearest one suggested."""
    names = sorted(choices)
    hint = suggestion(name if isinstance(name, str) else "", names, cutoff=0.5)
    listed = ", ".join(names[:30]) + (", …" if len(names) > 30 else "")
    return InputError(f"unknown {kind} {shown(name)}.{hint} Choices: {listed or 'none'}")
