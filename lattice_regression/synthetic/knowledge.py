"""What solvers are told of β* and W."""

import math
from fractions import Fraction

from lattice_regression.exact.column import Column
from lattice_regression.model.prior import Prior
from lattice_regression.model.problem import Noise
from lattice_regression.risk import RISK
from lattice_regression.synthetic.spec import TRUTH, InstanceSpec


def told_noise(spec: InstanceSpec) -> Noise:
    sigma = spec.sigma if spec.told.sigma == TRUTH else spec.told.sigma
    if sigma is None:
        return Noise()
    return spec.noise.statement(sigma) if sigma else Noise(sigma)


def told_prior(spec: InstanceSpec, y: Column) -> Prior:
    bounds = spec.signal.bounds(spec)
    if bounds is None:
        return Prior(spec.columns, support=spec.support_values)
    low, high = bounds
    Q = spec.denominator if spec.told.Q == TRUTH else spec.told.Q
    if spec.denominator != Q and low > 0:
        # The least positive value, 1/Q, would give the true Q away.
        low = Fraction(1, Q) if Q else Fraction(0)
    R = _range_from_data(spec, y) if spec.told.R is None else spec.told.R
    if R != TRUTH and max(-low, high) != R:
        low, high = (-R if low < 0 else min(low, R)), R
    zero_share = spec.signal.zero_share(spec)
    return Prior(spec.columns, ((low, high),) * spec.columns, Q, spec.support_values, zero_share=zero_share)


def _range_from_data(spec: InstanceSpec, y: Column) -> Fraction:
    """A bound on ‖β*‖∞ that owes nothing to R.

    If an entry of X has density at most c, then y_i has at most c/‖β*‖∞, so all n measurements stay within ±t with
    probability at most (2ct/‖β*‖∞)ⁿ. The bound sets that to RISK. An integer design adds about cⁿ to the risk.
    """
    t = max(abs(y.value(i)) + y.error(i) for i in range(spec.n)) + (told_noise(spec).bound or 0)
    c = Fraction(spec.design.density(spec.N) or 0)
    return Fraction(max(1, math.ceil(2 * c * t * Fraction(RISK ** (-1 / spec.n)))))
