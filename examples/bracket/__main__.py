"""Solve one bracket as shells, hexahedra and tetrahedra at three sizes, and compare the SCFs."""

from examples.bracket.comparison import compare
from examples.modelling.command import parser

if __name__ == "__main__":
    out = parser(__doc__).parse_args().out
    table = compare(out)
    table.to_csv(out / "scf.csv", index=False)
    print(table.to_string(index=False, float_format="{:.2f}".format))
