"""Shows what a run would do."""

from contextlib import closing

import pandas as pd

from lattice_regression.cli._studies import announce_objections
from lattice_regression.cli._tables import print_table
from lattice_regression.store.database import empty, has_store, reading
from lattice_regression.sweep.backends.local import LocalBackend
from lattice_regression.sweep.estimate import Outlook, fill_in_times, outlooks
from lattice_regression.sweep.plan import Plan


def dry_run(plan: Plan) -> None:
    out, jobs = plan.settings.out, plan.settings.jobs
    with reading(out) if has_store(out) else empty() as store:
        cells = outlooks(plan, store)
    with closing(LocalBackend(1)) as backend:
        fill_in_times(plan, cells, backend)
    table = pd.DataFrame([_line(plan, outlook) for outlook in cells])
    print_table(table[sorted(table.columns, key=lambda name: name in ("stored", "to run", "seconds each"))])
    announce_objections(plan, print)
    stored, left = sum(cell.stored for cell in cells), sum(cell.left for cell in cells)
    print(f"{len(cells):,} cells: {stored:,} trials already stored in {out}, {left:,} to run.")
    if left:
        expected = sum(cell.left * (cell.seconds or 0) for cell in cells) / min(jobs, left)
        worst = sum(cell.left * cell.cell.time_limit for cell in cells) / min(jobs, left)
        unsure = any(cell.left and (cell.is_lower_bound or cell.seconds is None) for cell in cells)
        print(
            f"Estimated time with jobs={jobs}: {'at least' if unsure else 'about'} {_duration(expected)} of solving "
            f"({_duration(worst)} if every trial reaches its time limit)."
        )


def _line(plan: Plan, outlook: Outlook) -> dict[str, object]:
    cell, grid = outlook.cell, next(grid for grid in plan.experiment.grids if grid.name == outlook.part)
    return {
        **({"part": outlook.part} if len(plan.parts) > 1 else {}),
        "solver": cell.values["solver"],
        **{key: cell.values[key] for key in cell.point},
        **({grid.searched: "searched"} if grid.searched else {}),
        "stored": outlook.stored,
        "to run": "n/a" if cell.objection else outlook.left,
        "seconds each": outlook.seconds,
    }


def _duration(seconds: float) -> str:
    size, unit = next(
        pair for pair in ((86400, "days"), (3600, "h"), (60, "min"), (1, "s")) if seconds >= 2 * pair[0] or pair[0] == 1
    )
    return f"{seconds / size:,.{0 if seconds >= 10 * size else 1}f} {unit}"
