"""`weldtoe compare`."""

from pathlib import Path
from typing import Annotated

import typer

_MOST_SHOWN = 10
_COLUMNS = {
    "weld": ("Weld", ""),
    "zone": ("Zone", ""),
    "change": ("Change", ""),
    "utilisation_before": ("Utilisation\nbefore", ".3f"),
    "utilisation_after": ("\nafter", ".3f"),
    "crack_pof_before": ("Crack PoF\nbefore", ".2g"),
    "crack_pof_after": ("\nafter", ".2g"),
    "verdict_before": ("Verdict\nbefore", ""),
    "verdict_after": ("\nafter", ""),
}


def compare(
    before: Annotated[Path, typer.Argument(metavar="BEFORE", help="The earlier run's folder.")],
    after: Annotated[Path, typer.Argument(metavar="AFTER", help="The later run's folder.")],
    out: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", help="Write a row for every weld here.")
    ] = None,
) -> None:
    """Show which welds got better or worse between two runs."""
    from weldtoe.cli.summary import print_table, say
    from weldtoe.results.comparison import CHANGES, compare_runs
    from weldtoe.results.files import write_csv
    from weldtoe.results.folder import refuse_overwriting, replacing_file
    from weldtoe.results.result import Result

    runs = {folder: Result.load(folder) for folder in (before, after)}
    table = compare_runs(runs[before], runs[after])
    if out:
        inputs = [Path(file) for run in runs.values() for file in run.run["checksums"]]
        inputs += [folder / name for folder, run in runs.items() for name in run.run["files"]]
        refuse_overwriting(
            out.parent, inputs + [folder / "run.json" for folder in runs], [out.name]
        )
        with replacing_file(out) as path:
            write_csv(table, path)
    counts = table["change"].value_counts()
    say("Welds: " + ", ".join(f"{counts.get(c, 0):,} {c}" for c in CHANGES) + ".", "bold")
    changed = table[table["change"] != "same"].groupby("change").head(_MOST_SHOWN)
    if len(changed):
        print_table(changed.fillna({"verdict_before": "-", "verdict_after": "-"}), _COLUMNS)
