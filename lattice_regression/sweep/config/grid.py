"""One part's keys, as the points of its grid and the values at each."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

from lattice_regression.errors import InputError
from lattice_regression.sweep.catalog import GROUPS, Catalog
from lattice_regression.sweep.config import blocks
from lattice_regression.sweep.formulas import evaluate, names_in
from lattice_regression.sweep.values import as_text, is_word

SCHEDULE_KEYS = ("trials", "stop_width", "search.low", "search.high", "search.level")
"""They say which trials to run, so they are neither axes nor among a cell's values."""


@dataclass(frozen=True)
class Grid:
    name: str
    config: Mapping[str, Any]
    labels: Mapping[str, tuple[str, ...]]
    """The values of each key as they were written; an axis has several."""
    own: tuple[str, ...]
    searched: str | None
    catalog: Catalog

    def __post_init__(self) -> None:
        for key in self.axes.keys() & set(SCHEDULE_KEYS):
            raise InputError(f"{key} takes one value, which may be an expression of the axes")
        if self.searched in (*GROUPS, *SCHEDULE_KEYS, "support", "magnitude", "seed"):
            raise InputError(f"search.axis must be a key that holds a size, such as N, n or sigma, got {self.searched}")

    @cached_property
    def axes(self) -> dict[str, tuple[str, ...]]:
        return {key: labels for key, labels in self.labels.items() if len(labels) > 1}

    @property
    def keys(self) -> set[str]:
        """Those that are set, and the options that could be."""
        members = ((group, name) for group in GROUPS for name in self.labels[group])
        return {*self.config, *(key for member in members for key in self.catalog.options(*member))}

    @property
    def derived(self) -> list[str]:
        def is_derived(key: str) -> bool:
            return key in self.own or any(
                self._is_formula(key, text) and names_in(key, text) for text in self.labels[key]
            )

        return [key for key in self.labels if key not in (*self.axes, *SCHEDULE_KEYS) and is_derived(key)]

    @property
    def size(self) -> int:
        variants = (
            sum(math.prod(map(len, self._option_axes(group, name).values())) for name in self.labels[group])
            for group in GROUPS
        )
        return math.prod(variants) * math.prod(len(self.axes[key]) for key in self._plain_axes)

    def points(self) -> Iterator[dict[str, str]]:
        """The labels of the axes at each point. The solver changes fastest, and an option only where it exists."""
        factors = [[{key: label} for label in self.axes[key]] for key in self._plain_axes]
        for choice in product(*factors, *(list(self._variants(group)) for group in reversed(GROUPS))):
            yield {key: label for labels in choice for key, label in labels.items()}

    def values(self, point: Mapping[str, str], wanted: Iterable[str] | None = None) -> dict[str, str]:
        """The keys at a point, worked out as exact text: those wanted, or else all of the cell's."""
        texts = {key: labels[0] for key, labels in self.labels.items()} | dict(point)
        for group in GROUPS:
            options = self.catalog.options(group, texts[group]) | blocks.block_options(group, texts[group])
            texts = {key: text for key, text in texts.items() if key in options or not key.startswith(f"{group}.")}
            texts |= {key: as_text(default) for key, default in options.items() if key not in texts}
        formulas = {key: text for key, text in texts.items() if self._is_formula(key, text)}
        words = {key: text for key, text in texts.items() if key not in formulas}
        keys = [key for key in texts if key not in SCHEDULE_KEYS] if wanted is None else list(wanted)
        texts |= evaluate(formulas, words, [key for key in keys if key in formulas])
        return {key: texts[key] for key in keys}

    def _is_formula(self, key: str, text: str) -> bool:
        if key in (*GROUPS, "support", "magnitude") or text in ("null", "true", "false", "truth"):
            return False
        if text in self.labels or text == self.searched:
            return True
        group = key.partition(".")[0]
        if group not in GROUPS:
            return not (key in self.own and is_word(text))
        defaults = [self.catalog.options(group, name).get(key) for name in self.labels[group]]
        return not (is_word(text) or text.startswith("[") or any(isinstance(default, str) for default in defaults))

    @cached_property
    def _plain_axes(self) -> list[str]:
        return [key for key in self.axes if key.partition(".")[0] not in GROUPS]

    def _option_axes(self, group: str, name: str) -> dict[str, tuple[str, ...]]:
        return {key: labels for key, labels in self.axes.items() if key in self.catalog.options(group, name)}

    def _variants(self, group: str) -> Iterator[dict[str, str]]:
        for name in self.labels[group]:
            axes = ({group: (name,)} if group in self.axes else {}) | self._option_axes(group, name)
            yield from (dict(zip(axes, labels, strict=True)) for labels in product(*axes.values()))
