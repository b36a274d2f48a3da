"""A hull-wide screening: python examples/hull_screening.py weldtoe-demo/hold.frd SHORTLIST.csv

It lists the welds that deserve a fine mesh. The factors apply only where the mesh is coarse. They
are examples: calibrate your own on one fine model of each kind of joint.
"""

import sys

import weldtoe

file, shortlist = sys.argv[1:]
result = weldtoe.assess(
    {
        "model": {"file": file, "length_unit": "mm", "stress_unit": "MPa"},
        "cases": {"hog": {"step": 1}, "sag": {"step": 2}},
        "hotspot": {"screening": {"tee": 1.3, "cruciform": 1.3, "end": 1.6, "edge": 1.6}},
        "loading": {"kind": "weibull", "range": ["hog", "sag"], "ship_length_m": 150, "years": 25},
    }
)
welds = result.welds
suspects = welds[(welds["utilisation"] > 0.9) | (welds["verdict"] != "pass")]
suspects[["weld", "kind", "x_mm", "y_mm", "z_mm", "utilisation"]].to_csv(shortlist, index=False)
print(f"{len(suspects)} of {len(welds)} welds deserve a closer look.")
