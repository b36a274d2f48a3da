"""Build the demo's hold, solve it with CalculiX and assess it."""

import lzma
import shutil
from pathlib import Path

from examples.hold.loads import deck
from examples.hold.structure import build
from examples.modelling.calculix import solve
from examples.modelling.command import parser
from weldtoe.cli.run import run_study
from weldtoe.demo import unpack

_PACKAGE = Path(__file__).resolve().parents[2] / "plugin" / "demo"


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--ship", action="store_true", help="also renew plugin/demo's results")
    arguments = options.parse_args()
    results = solve(deck(build()), arguments.out / "hold")
    if arguments.ship:
        for file in (results, results.with_suffix(".inp")):
            with file.open("rb") as plain, lzma.open(_PACKAGE / f"{file.name}.xz", "wb") as packed:
                shutil.copyfileobj(plain, packed)
    # The results are there by now, so this adds only the study.
    run_study(unpack(arguments.out), arguments.out)


if __name__ == "__main__":
    main()
