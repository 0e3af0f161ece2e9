"""The best candidates seen so far."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lattice_regression.exact.arrays import integers, log2_hypot, log2_norm
from lattice_regression.lattice.gradual import Reduction
from lattice_regression.lattice.strong import Harvest
from lattice_regression.model.evidence import Evidence, weigh
from lattice_regression.model.fit import fits
from lattice_regression.model.prior import Candidate
from lattice_regression.model.problem import Problem
from lattice_regression.model.symmetry import equivalent
from lattice_regression.solvers.cvp.embedding import Embedding

_KEPT = 3
_MOST_CHECKED = 300
_MUCH_BETTER = 8


@dataclass(frozen=True)
class Find:
    candidate: Candidate
    log_odds: float
    """A rough log₂ of the vectors that fit as well by chance. It ranks finds, and says when to weigh one exactly."""
    embedding: Embedding
    vector: np.ndarray


class Findings:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.finds: list[Find] = []
        self._log_odds_wanted = 0.0
        self._seen: set[Candidate] = set()

    def look_in_basis(self, embedding: Embedding, reduction: Reduction) -> None:
        rows, exponents = reduction.basis.floats(reduction.log_scales)
        vectors = np.ldexp(rows, np.clip(exponents, -900, 900)[:, None])
        self._consider(embedding, reduction, vectors, lambda i: reduction.basis.integers(np.array([i]))[0], 0.0)

    def look_in_harvest(self, embedding: Embedding, reduction: Reduction, harvest: Harvest) -> bool:
        """Whether every vector that could be one of two distinct fits was checked."""
        exact: list[np.ndarray] = []

        def vector(i: int) -> np.ndarray:
            if not exact:
                exact.append(reduction.basis.integers(slice(harvest.coefficients.shape[1])))
            return integers(map(int, harvest.coefficients[i])) @ exact[0]

        return self._consider(embedding, reduction, harvest.vectors, vector, 1e-7)

    def best(self) -> tuple[Find, Evidence] | None:
        return next(
            ((find, evidence) for find in self.finds if (evidence := weigh(self.problem, find.candidate))), None
        )

    def raise_the_bar(self) -> None:
        """From now on only a find that is much better than the best will convince."""
        self._log_odds_wanted = self.finds[0].log_odds - _MUCH_BETTER

    def is_convinced(self) -> bool:
        if not self.finds or self.finds[0].log_odds > self._log_odds_wanted:
            return False
        best = self.best()
        return best is not None and best[1].is_beyond_chance

    def _consider(
        self,
        embedding: Embedding,
        reduction: Reduction,
        vectors: np.ndarray,
        exact: Callable[[int], np.ndarray],
        noise: float,
    ) -> bool:
        kept, q = embedding.in_prior(vectors, reduction.log_scales[-1])
        if not len(kept):
            return True
        scales = embedding.scales
        with np.errstate(divide="ignore"):
            sizes = np.maximum(np.abs(vectors[kept, embedding.residuals] / q[:, None]) - noise, 0)
            logs = np.log2(sizes) + embedding.log_units(reduction)
        order = np.argsort(odds := _log_odds(embedding, logs, np.abs(q)), kind="stable")
        if scales.region is not None:
            order = order[log2_norm(logs[order] - scales.region.log_axes, axis=1) < 0.01]
        for checked, i in enumerate(order):
            if len(self.finds) == _KEPT and odds[i] >= self.finds[-1].log_odds:
                break
            if checked == _MOST_CHECKED:
                return False
            vector = exact(kept[i])
            # The doubles flush a residual that is far below the present level to zero.
            exact_logs = embedding.log_residuals(vector)[None] - math.log2(abs(q[i]))
            log_odds = float(_log_odds(embedding, exact_logs, np.abs(q[[i]]))[0])
            for candidate in embedding.decode(vector):
                self._add(Find(candidate, log_odds, embedding, vector if vector[-1] > 0 else -vector))
        return True

    def _add(self, find: Find) -> None:
        if find.candidate in self._seen:
            return
        self._seen.add(find.candidate)
        if any(equivalent(self.problem, find.candidate, other.candidate) for other in self.finds):
            return
        # Without stated noise nearly everything fits, so the exact test can wait until a find is the best.
        if self.problem.noise.is_stated and not (
            fits(self.problem, find.candidate) if self.finds else weigh(self.problem, find.candidate)
        ):
            return
        self.finds = sorted([*self.finds, find], key=lambda other: other.log_odds)[:_KEPT]


def _log_odds(embedding: Embedding, log_residuals: np.ndarray, q: np.ndarray) -> np.ndarray:
    scales = embedding.scales
    shape = scales.shape if scales.region is None else scales.floors[0]
    level = log2_norm(log2_hypot(log_residuals, scales.finest) - shape, axis=1) - math.log2(embedding.rows) / 2
    revealed = np.maximum(embedding.log_signal - shape, -1e6)
    per_row = level[:, None] - revealed
    # Rows that show nothing still count a little, so that a smaller residual always ranks higher.
    return embedding.bits + (embedding.unknowns + 2) * np.log2(q) + np.minimum(per_row, 1e-3 * per_row).sum(axis=1)
