"""What `run`, `reproduce` and `merge` share: a sweep joined to its tables and its report."""

import shlex
import signal
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from lattice_regression.cli._tables import print_results
from lattice_regression.report.build import build_report, check_claims, check_plot, check_report_files
from lattice_regression.store.database import Store, writing
from lattice_regression.store.export import check_files_are_ours, remove_tables, write_config, write_tables
from lattice_regression.sweep.config.experiment import Experiment
from lattice_regression.sweep.config.resolved import resolved_yaml
from lattice_regression.sweep.plan import Plan
from lattice_regression.sweep.runner import open_backend, run_plan


def checked_plan(experiment: Experiment) -> Plan:
    check_files_are_ours(experiment.settings.out)
    check_report_files(experiment.settings.out, [grid.name for grid in experiment.grids])
    plan = Plan(experiment)
    check_claims(experiment.config.get("claims") or [])
    for part in plan.study("").parts:
        check_claims(part.config.get("claims") or [])
        if "plot" in part.config:
            check_plot(part.config["plot"], {key for cell in part.cells for key in cell.values})
    return plan


def command_line(source: str | None, overrides: Sequence[str], full: bool) -> str:
    return shlex.join(["latreg", "run", *([source] if source else []), *overrides, *(["--full"] if full else [])])


def run_studies(plans: Sequence[tuple[Plan, str]], root: Path | None = None) -> int:
    """Run each plan under its command line, on one set of workers, then draw; returns the exit status.

    With `root`, the plans' folders lie in it and share one report.
    """
    if root is not None:
        check_report_files(root)
    crashes = 0
    with ExitStack() as stack:
        stack.enter_context(_ending_cleanly())
        with closing(open_backend(plans[0][0].settings)) as backend:
            stores = [stack.enter_context(writing(plan.settings.out)) for plan, _ in plans]
            for (plan, command), store in zip(plans, stores, strict=True):
                out = plan.settings.out
                announce_objections(plan, lambda line: print(line, file=sys.stderr))
                remove_tables(out)
                write_config(out, resolved_yaml(plan.experiment))
                ran = run_plan(plan, store, backend, command)
                summary, thresholds = write_tables(out)
                if root is None:
                    print_results(summary, thresholds)
                print(
                    f"{plan.experiment.name}: {ran:,} trials run, {summary['trials'].sum():,} in {out / 'summary.csv'}"
                )
                if summary["crashed"].any():
                    crashes += 1
                    _explain_crashes(out, store)
        if plans[0][0].settings.shard[1] > 1:
            print("This is one shard. `latreg merge` joins the shards and draws the figures.")
        elif root is None:
            draw(plans[0][0].settings.out)
        else:
            draw(root, [plan.settings.out.name for plan, _ in plans])
    return 1 if crashes else 0


def draw(out: Path, folders: Sequence[str] = ()) -> None:
    print(f"Report: {build_report(out, only=folders)}")
    print(f"Figures: {out / '*' / 'figures' if folders else out / 'figures'}")


def announce_objections(plan: Plan, say: Callable[[str], None]) -> None:
    schedules = [schedule for schedules in plan.parts.values() for schedule in schedules]
    refused = (next((cell for cell in schedule.cells if cell.objection), None) for schedule in schedules)
    counts = Counter(f"{cell.values['solver']} {cell.objection}" for cell in refused if cell)
    for objection, count in counts.items():
        say(f"{plan.experiment.name}: n/a in {count} of {len(schedules)} cells, which are skipped: {objection}")


def _explain_crashes(out: Path, store: Store) -> None:
    study = store.study()
    cells = [cell for part in study.parts for cell in part.cells] if study else []
    crashed = {row.trial_id: row.reason for cell in cells for row in store.rows_of(cell) if row.outcome == "crashed"}
    trial_id, cause = next(iter(crashed.items()))
    print(f"latreg: {len(crashed)} crashed; the first: {cause}", file=sys.stderr)
    print(
        f"`latreg replay {shlex.quote(str(out))} {trial_id}` shows it; retry=crashed runs them again.", file=sys.stderr
    )


@contextmanager
def _ending_cleanly() -> Iterator[None]:
    """Treat SIGTERM like Ctrl-C."""
    previous = signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    try:
        yield
    except KeyboardInterrupt:
        print("Finished trials are stored; the same command goes on from here.", file=sys.stderr)
        raise
    finally:
        signal.signal(signal.SIGTERM, previous)
