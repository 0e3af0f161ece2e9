"""Randomness from SHAKE, which no library upgrade can change."""

import math
from hashlib import shake_128

import numpy as np

CELL_BITS = 24
"""A law fixes this many bits after the point, too few for a platform's last-place rounding to matter."""
_PLANE_BYTES = 16


class Stream:
    """A sequence of draws that its key determines. Each call gives fresh ones."""

    def __init__(self, key: str) -> None:
        self._key = shake_128(key.encode()).digest(32)
        self._calls = 0

    def integers(self, low: int, high: int, count: int) -> list[int]:
        """Uniform on low..high, both included, at any size."""
        span = high - low + 1
        # The spare 64 bits leave a bias below 2^-64.
        width = span.bit_length() // 8 + 9
        return [low + value % span for value in _split(self._bytes(width * count), width)]

    def uniform(self, *shape: int) -> np.ndarray:
        """Doubles in the open interval (0, 1)."""
        words = np.frombuffer(self._bytes(8 * math.prod(shape)), dtype="<u8")
        return ((words >> np.uint64(12)) + 0.5).reshape(shape) * 2.0**-52

    def normal(self, *shape: int) -> np.ndarray:
        return np.sqrt(-2 * np.log(self.uniform(*shape))) * np.cos(2 * np.pi * self.uniform(*shape))

    def laplace(self, *shape: int) -> np.ndarray:
        """With variance 1."""
        return np.log(self.uniform(*shape) / self.uniform(*shape)) / math.sqrt(2)

    def subset(self, size: int, count: int) -> list[int]:
        """`count` distinct indices below `size`."""
        return np.argsort(self.uniform(size), kind="stable")[:count].tolist()

    def numpy(self) -> np.random.Generator:
        """For laws that are not offered here. NumPy may change what it draws between releases."""
        return np.random.default_rng(int.from_bytes(self._bytes(16)))

    def reals(self, samples: np.ndarray, bits: int) -> list[int]:
        """⌊2^bits·x⌋ for reals x that share their first CELL_BITS with the samples, and are uniform in all the rest.

        Each x is one infinite number: asking for more bits extends what fewer bits gave.
        """
        cells = map(int, np.floor(np.ravel(samples) * 2.0**CELL_BITS).tolist())
        planes = max(1, math.ceil((bits - CELL_BITS) / (8 * _PLANE_BYTES)))
        key = self._bytes(32)
        layers = (shake_128(key + b"%d" % plane).digest(_PLANE_BYTES * samples.size) for plane in range(planes))
        by_entry = np.frombuffer(b"".join(layers), dtype=f"V{_PLANE_BYTES}").reshape(planes, -1).T.tobytes()
        drawn = 8 * _PLANE_BYTES * planes
        spare = CELL_BITS + drawn - bits
        tails = _split(by_entry, drawn // 8)
        return [((cell << drawn) + tail) >> spare for cell, tail in zip(cells, tails, strict=True)]

    def _bytes(self, length: int) -> bytes:
        self._calls += 1
        return shake_128(self._key + b"%d" % self._calls).digest(length)


def _split(data: bytes, width: int) -> list[int]:
    read = int.from_bytes
    return [read(data[start : start + width]) for start in range(0, len(data), width)]
