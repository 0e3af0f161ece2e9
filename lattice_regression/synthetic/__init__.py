"""Draws X, β* and W from a seed."""

from lattice_regression.synthetic.description import Description, describe
from lattice_regression.synthetic.designs import ContinuousDesign, Design, IntegerDesign
from lattice_regression.synthetic.instance import GENERATOR_REVISION, Instance, draw_instance
from lattice_regression.synthetic.law import Law
from lattice_regression.synthetic.noises import NoiseLaw
from lattice_regression.synthetic.registry import LAWS, get_law
from lattice_regression.synthetic.signals import Signal
from lattice_regression.synthetic.spec import TRUTH, InstanceSpec, Told
from lattice_regression.synthetic.stream import Stream

__all__ = [
    "GENERATOR_REVISION",
    "LAWS",
    "TRUTH",
    "ContinuousDesign",
    "Description",
    "Design",
    "Instance",
    "InstanceSpec",
    "IntegerDesign",
    "Law",
    "NoiseLaw",
    "Signal",
    "Stream",
    "Told",
    "describe",
    "draw_instance",
    "get_law",
]
