"""What one trial leaves behind."""

from typing import NamedTuple

OUTCOMES = ("recovered", "wrong", "gave_up", "timeout", "crashed")


class Row(NamedTuple):
    setup: str
    trial: int
    time_limit: float
    outcome: str
    """The candidate scored against β*, whatever the verifier made of it."""
    status: str | None = None
    """The verifier's verdict; None after a crash."""
    seconds: float = 0.0
    cut_short: bool = False
    """The time limit ended the search, with or without a candidate."""
    support_recovered: bool = False
    """The candidate is zero exactly where β* is."""
    relative_error: float | None = None
    """‖β − β*‖₂ / ‖β*‖₂; None without a candidate."""
    reason: str = ""
    """Why the status is not "solved", or the cause of a crash."""
    candidate: str | None = None
    beta: str | None = None
    """With `candidate`, exact entries joined by commas. Both are kept for images only."""
    run: str = ""
    """The command that ran the trial, as a key of the store's runs."""

    @property
    def trial_id(self) -> str:
        return f"{self.setup}-{self.trial}"

    @property
    def completeness(self) -> int:
        """Of two rows for one trial, the higher says more."""
        return 0 if self.outcome == "crashed" else 1 if self.cut_short else 2

    def serves(self, time_limit: float) -> bool:
        """Whether the trial would have ended the same way under this limit."""
        return self.time_limit == time_limit or (not self.cut_short and self.seconds <= time_limit)
