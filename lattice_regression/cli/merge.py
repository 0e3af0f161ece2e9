"""latreg merge: join the results of shards, or of separate runs."""

from argparse import ArgumentParser, Namespace
from pathlib import Path


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("out", type=Path, metavar="OUT", help="the folder to merge into; it is made if need be")
    parser.add_argument(
        "sources", type=Path, nargs="+", metavar="DIR", help="results folders, which are left as they are"
    )


def run(arguments: Namespace) -> int:
    from lattice_regression.cli._studies import draw
    from lattice_regression.cli._tables import print_results
    from lattice_regression.report.build import check_report_files
    from lattice_regression.store.database import has_store, reading, writing
    from lattice_regression.store.export import check_files_are_ours, remove_tables, write_tables
    from lattice_regression.store.merge import copy_missing, joined_study
    from lattice_regression.store.results import Results

    out, copied = arguments.out, 0
    studies = [Results(source).study for source in arguments.sources]
    if has_store(out):
        with reading(out) as store:
            studies = [study for study in (store.study(), *studies) if study]
    check_files_are_ours(out)
    study = joined_study(studies)
    check_report_files(out, [part.name for part in study.parts])
    with writing(out) as target:
        for source in arguments.sources:
            with reading(source) as store:
                copied += copy_missing(store, target)
        target.set_study(study)
        remove_tables(out)
        summary, thresholds = write_tables(out)
        print_results(summary, thresholds)
        print(f"{copied:,} trials copied, {summary['trials'].sum():,} in {out / 'summary.csv'}")
        if missing := sum(len(cell.trials) for part in study.parts for cell in part.cells) - summary["trials"].sum():
            print(f"{missing:,} trials are still missing: a shard is absent or unfinished.")
        draw(out)
    return 0
