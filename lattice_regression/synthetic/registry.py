"""The built-in laws by kind and name."""

from collections.abc import Mapping
from typing import Any

from lattice_regression.errors import InputError, unknown_name
from lattice_regression.synthetic.designs import DESIGNS
from lattice_regression.synthetic.law import Law
from lattice_regression.synthetic.noises import NOISES
from lattice_regression.synthetic.signals import RATIONAL_SIGNALS
from lattice_regression.synthetic.supports import SUPPORT_SIGNALS

LAWS: dict[str, dict[str, Law]] = {
    "design": {law.name: law for law in DESIGNS},
    "signal": {law.name: law for law in (*RATIONAL_SIGNALS, *SUPPORT_SIGNALS)},
    "noise": {law.name: law for law in NOISES},
}


def get_law(kind: str, law: object, parameters: Mapping[str, Any] | None = None) -> Any:
    """The "design", "signal" or "noise" of that name, or a user's own Law or Law class, with its parameters set."""
    if isinstance(law, type) and issubclass(law, Law):
        law = law()
    if not isinstance(law, Law):
        if not isinstance(law, str) or law not in LAWS[kind]:
            raise unknown_name(kind, law, LAWS[kind])
        law = LAWS[kind][law]
    if getattr(law, "kind", None) != kind or not hasattr(law, "name"):
        raise InputError(f"{type(law).__name__} must be a {kind} with a `name`")
    return law.with_parameters(parameters) if parameters else law
