"""latreg list: the experiments, solvers and distributions."""

from argparse import ArgumentParser, Namespace
from collections.abc import Mapping


def add_arguments(parser: ArgumentParser) -> None:
    pass


def run(arguments: Namespace) -> int:
    from lattice_regression.sweep.catalog import GROUPS, Catalog
    from lattice_regression.sweep.config.blocks import about, block_options, experiment_files
    from lattice_regression.sweep.config.exact_yaml import read_yaml
    from lattice_regression.sweep.values import as_text

    _section("experiments", {name: read_yaml(path).get("title", "") for name, path in experiment_files().items()})
    catalog = Catalog()
    for group in GROUPS:
        lines = {}
        for name in catalog.names(group):
            options = catalog.options(group, name) | block_options(group, name)
            defaults = " ".join(f"{key}={as_text(default)}" for key, default in options.items())
            lines[name] = about(group, name) + (f"  [{defaults}]" if defaults else "")
        _section(f"{group}s", lines)
    _section("backends", {name: about("backend", name) for name in ("local", "dask")})
    return 0


def _section(heading: str, lines: Mapping[str, str]) -> None:
    print(f"{heading}:", *(f"  {name:<24}{text}" for name, text in lines.items()), "", sep="\n")
