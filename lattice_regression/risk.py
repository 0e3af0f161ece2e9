"""The one error rate of every verdict."""

import math

RISK = 1e-6
"""The probability with which the truth may miss the fit region, or chance may pass for an answer."""
LOG2_RISK = math.log2(RISK)
