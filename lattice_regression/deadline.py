"""The moment at which a search has to stop."""

import math
import time
from dataclasses import dataclass


class OutOfTime(Exception):
    """The deadline passed."""


@dataclass(frozen=True)
class Deadline:
    """A point on the monotonic clock. The default never comes."""

    at: float = math.inf

    @classmethod
    def after(cls, seconds: float) -> "Deadline":
        return cls(time.monotonic() + seconds)

    @property
    def remaining(self) -> float:
        return max(0.0, self.at - time.monotonic())

    def check(self) -> None:
        if time.monotonic() >= self.at:
            raise OutOfTime


NEVER = Deadline()
