"""The error that pauses a run. It has a module of its own so that the command line can catch it at no cost."""


class Halt(Exception):
    """A run cannot go on, as when the disk is full. What it has stored is intact."""
