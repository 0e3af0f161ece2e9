"""Escalates from LLL through BKZ to enumeration, by counted work, until the answer is clear."""

import math
from collections import Counter
from collections.abc import Generator, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

import numpy as np

from lattice_regression.exact.arrays import log2_hypot
from lattice_regression.lattice.gradual import STEP_BITS, Reduction
from lattice_regression.lattice.pruning import success_probability
from lattice_regression.lattice.strong import Ball, Harvest, improve, is_first_row_alone
from lattice_regression.model.attempt import Budget
from lattice_regression.model.problem import Problem
from lattice_regression.model.region import Region
from lattice_regression.risk import LOG2_RISK
from lattice_regression.solvers.cvp.embedding import Embedding
from lattice_regression.solvers.cvp.findings import Findings

_BLOCK_SIZES = (0, 12, 20, 26, 32, 36, 40, 44, 47, 50)
_LAST_LEVEL = 40  # Far beyond any patience.
_MOST_RUNGS = 8
_PROOF_NODES = 1e7
_SWEPT, _SWEPT_WIDELY = 0.003, 1e-14
_UNFINISHED = 0.15
"""The miss probability put on an enumeration that ran out of nodes. It had seen the nearest vectors first."""
_LIKELY_RIGHT = -7
_HOPELESS = 8


@dataclass
class Rung:
    """The lattice at one noise level."""

    embedding: Embedding
    reduction: Reduction
    lag: int = 0
    """Levels by which it trails the most promising rung."""
    miss: float = 1.0
    """The probability that its enumerations would have missed a typical answer."""
    is_done: bool = False

    @property
    def is_swept(self) -> bool:
        """Where unknown noise may be mere rounding, with bits to spare, an untypical β is worth a wider search."""
        scales, log_units = self.embedding.scales, self.embedding.log_units(self.reduction)
        is_promising = scales.region is None and np.allclose(log_units, scales.floors[-1])
        return self.miss < (
            _SWEPT_WIDELY if is_promising and _log_chance_fits(self.embedding, log_units) < LOG2_RISK else _SWEPT
        )

    @property
    def is_hopeless(self) -> bool:
        """Very many vectors fit at this level; or, if the noise is unknown, even at the finest."""
        scales = self.embedding.scales
        log_units = scales.floors[-1] if scales.region is None else self.embedding.log_units(self.reduction)
        return _log_chance_fits(self.embedding, log_units) > _HOPELESS


class Search:
    def __init__(self, problem: Problem, embeddings: Iterable[Embedding], budget: Budget) -> None:
        self.findings, self.budget = Findings(problem), budget
        # With unknown noise the first one usually settles it, so the others are only built when their turn comes.
        self.embeddings = list(embeddings) if problem.noise.is_stated else embeddings
        self.effort: Counter[str] = Counter()
        self.listed: set[Embedding] = set()
        """The embeddings whose every fit to the stated noise has been seen."""
        self.latest: dict[Embedding, Reduction] = {}

    @property
    def is_exhaustive(self) -> bool:
        return self.findings.problem.noise.is_stated and self.listed == set(self.embeddings)

    def run(self) -> Iterator[None]:
        """Pauses whenever the best find is beyond chance, and ends when more search would hardly change it."""
        rungs: list[Rung] = []
        for embedding in self.embeddings:
            rungs += yield from self.descend(embedding)
        for level in range(_LAST_LEVEL):
            rungs = [rung for rung in rungs if not rung.is_done and rung.embedding not in self.listed]
            if not rungs or (level and self._is_settled(rungs, level - 1)):
                return
            for rung in rungs:
                is_swept = rung.is_swept and level > 2 and self.findings.finds
                if not is_swept and rung.embedding not in self.listed and level >= rung.lag:
                    self._deepen(rung, level - rung.lag)
                    if self.findings.is_convinced():
                        yield

    def descend(self, embedding: Embedding) -> Generator[None, None, list[Rung]]:
        """Feed the residuals in under LLL, looking after each step; return the noise levels that deserve more."""
        self.budget.progress("LLL")
        reduction = self.latest[embedding] = embedding.start(self.budget.deadline)
        snapshots: list[Reduction] = []
        for log_units, is_rung in _path(embedding, embedding.log_units(reduction)):
            steps = reduction.feed(embedding.log_scales(log_units))
            at_floor = any((log_units == floor).all() for floor in embedding.scales.floors)
            for _ in chain(steps, reduction.settle() if at_floor else ()):
                self.effort["LLL_passes"] += 1
                is_isolated = _is_isolated(embedding, reduction)
                # Rotated rows stand for many, which makes a check costly, and their best fit comes last anyway.
                if is_isolated or at_floor or embedding.log_row_units is None:
                    self.findings.look_in_basis(embedding, reduction)
                if is_isolated and embedding.scales.region is not None:
                    self.listed.add(embedding)
                if self.findings.is_convinced():
                    yield
                if is_isolated:
                    return _rungs(embedding, snapshots)
            if is_rung:
                snapshots.append(reduction.copy())
        return _rungs(embedding, snapshots)

    def _deepen(self, rung: Rung, level: int) -> None:
        embedding, reduction = rung.embedding, rung.reduction
        self.latest[embedding] = reduction
        nominal = (
            _BLOCK_SIZES[level] if level < len(_BLOCK_SIZES) else _BLOCK_SIZES[-1] + 2 * (level + 1 - len(_BLOCK_SIZES))
        )
        block_size = min(nominal, max(20, round(0.6 * embedding.unknowns)))
        self.budget.progress(f"BKZ, block size {block_size}" if level else "enumeration")
        if embedding.any_denominator:
            rung.is_done = nominal > embedding.unknowns
            self._run_bkz(rung, nominal, math.inf)
            return
        log_units = embedding.log_units(reduction)
        region = _region(embedding, log_units)
        squared_reach = embedding.squared_reach(region, log_units)
        weight = push_target_out(embedding, reduction, squared_reach)
        self._run_bkz(rung, block_size, 2 * weight)
        if self.findings.is_convinced():
            return
        ball = Ball(reduction, weight * np.eye(1, reduction.basis.shape[1], embedding.residuals.stop)[0], squared_reach)
        nodes = embedding.unknowns * 2 ** (0.36 * max(nominal, 20) + 3)
        harvest = self._enumerate(rung, ball, nodes, max(nodes, _PROOF_NODES if level >= 2 else 0))
        self.effort["enumeration_nodes"] += harvest.nodes
        if self.findings.look_in_harvest(embedding, reduction, harvest) and harvest.is_complete:
            rung.is_done = True
            if region is embedding.scales.region:
                self.listed.add(embedding)
        rung.is_done |= ball.is_trivial or (rung.is_swept and nominal > max(embedding.unknowns, _BLOCK_SIZES[6]))

    def _enumerate(self, rung: Rung, ball: Ball, nodes: float, proof_nodes: float) -> Harvest:
        embedding = rung.embedding
        if ball.is_trivial or ball.can_list(proof_nodes):
            harvest = ball.search(embedding.low, embedding.high, 2 * proof_nodes)
            rung.miss *= 0 if harvest.nodes < 2 * proof_nodes else _UNFINISHED
            return harvest
        noisy_rows = float(np.sum(embedding.log_units(rung.reduction) > embedding.scales.finest + 1))
        mean, deviation = embedding.mean + noisy_rows, math.sqrt(embedding.variance + 2 * noisy_rows)
        # Look among typical vectors first, and further out as those are ruled out.
        spreads = 2 - math.log10(max(rung.miss, 1e-12))
        bounds = ball.bounds(nodes, 1.02 * mean + spreads * deviation)
        harvest = ball.search(embedding.low, embedding.high, 4 * nodes, bounds)
        miss = max(1 - success_probability(bounds, mean - ball.offset, deviation), 1e-3)
        rung.miss *= miss if harvest.nodes < 4 * nodes else max(miss, _UNFINISHED)
        return harvest

    def _run_bkz(self, rung: Rung, block_size: int, radius: float) -> None:
        if block_size:
            self.effort["BKZ_block_size"] = max(
                self.effort["BKZ_block_size"], min(block_size, rung.reduction.dimension)
            )
            improve(rung.reduction, block_size, 4 if block_size <= 32 else 2, radius)
        self.findings.look_in_basis(rung.embedding, rung.reduction)

    def _is_settled(self, rungs: list[Rung], level: int) -> bool:
        """Whether more search is unlikely to change the answer, though it is not beyond chance."""
        best = self.findings.best()
        if best is None:
            return False
        find, evidence = best
        is_exact = evidence.fit.residual.is_zero
        if is_exact and len(self.findings.finds) > 1 and self.findings.problem.noise.is_stated:
            return True
        if level < 2:  # Up to there a proof may come cheap.
            return False
        is_likely = find.log_odds < _LIKELY_RIGHT and evidence.log2_chance_fits < _HOPELESS
        is_likely &= not evidence.shape or evidence.log2_chance_fits < _LIKELY_RIGHT
        return is_exact or is_likely or all(rung.is_swept or (rung.is_hopeless and level >= 4) for rung in rungs)


def push_target_out(embedding: Embedding, reduction: Reduction, squared_reach: float) -> float:
    """Weigh q so much that a ball of this reach around q = 1 holds no other q; return the weight."""
    weight = 1.05 * math.sqrt(squared_reach)
    target = embedding.log_scales(embedding.log_units(reduction), weight)
    if not np.allclose(target, reduction.log_scales, rtol=0, atol=1e-6):
        for _ in chain(reduction.feed(target), reduction.settle()):
            pass
    return weight


def _region(embedding: Embedding, log_units: np.ndarray) -> Region:
    """The stated region if it is of about this noise level, and otherwise that level's own."""
    own = Region(log_units + math.log2(embedding.rows + 5 * math.sqrt(2 * embedding.rows) + 10) / 2)
    stated = embedding.scales.region
    return stated if stated is not None and (stated.log_axes - own.log_axes).max() < 4 else own


def _is_isolated(embedding: Embedding, reduction: Reduction) -> bool:
    """Whether the first row is the only vector that could fit, at this noise level or below."""
    if embedding.any_denominator:
        return False
    log_units = embedding.log_units(reduction)
    reach = math.sqrt(embedding.squared_reach(embedding.scales.region or _region(embedding, log_units), log_units) + 1)
    return is_first_row_alone(reduction, reach)


def _log_chance_fits(embedding: Embedding, log_units: np.ndarray) -> float:
    """A low estimate, which takes the rows to be independent."""
    exact = embedding.scales.finest + 3 + embedding.unknowns / 24
    return embedding.bits - float(np.maximum(embedding.log_signal - log2_hypot(log_units, exact), 0).sum())


def _path(embedding: Embedding, log_units: np.ndarray) -> Iterator[tuple[np.ndarray, bool]]:
    """Units from these down through each floor, and whether the noise could be at that level."""
    scales = embedding.scales
    # Unknown noise shows only while the level is close to it, so the steps are short once the bits could suffice.
    short = min(max(0.4 * embedding.unknowns / embedding.rows, 1), STEP_BITS)
    for floor in scales.floors:
        log_units = np.maximum(log_units, floor)
        while True:
            to_go = _log_chance_fits(embedding, log_units) / embedding.rows
            is_past = to_go < -8 - 2 * embedding.unknowns * (1 + embedding.unknowns / 30) / embedding.rows
            step = STEP_BITS if scales.region else min(max(to_go - 2, 2 * short if is_past else short), STEP_BITS)
            log_units = np.maximum(log_units - step, floor)
            at_floor = bool((log_units == floor).all())
            yield log_units, at_floor or (scales.region is None and to_go - step < 2)
            if at_floor:
                break


def _rungs(embedding: Embedding, snapshots: list[Reduction]) -> list[Rung]:
    """A few of the levels, finest first, leaving out those at which very many vectors fit."""
    crowded = [
        k
        for k, reduction in enumerate(snapshots[:-1])
        if embedding.scales.region is None and embedding.unknowns * math.log2(3.5) - reduction.profile().sum() > 8
    ]
    useful = snapshots[max(crowded, default=0) :][::-1]
    chosen = sorted({round(k) for k in np.linspace(0, len(useful) - 1, min(len(useful), _MOST_RUNGS))})
    lag = 2 if embedding.unknowns > 50 else 0
    return [Rung(embedding, useful[k], lag if k else 0) for k in chosen]
