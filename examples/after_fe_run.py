"""A step after an FE run: python examples/after_fe_run.py weldtoe-demo/hold.frd OUT

It assesses two steps of a solver's file, and exits with 3 unless every weld passes.
"""

import sys

import weldtoe

file, out = sys.argv[1:]
study = weldtoe.Study(
    model={"file": file, "length_unit": "mm", "stress_unit": "MPa"},
    cases={"hog": {"step": 1}, "sag": {"step": 2}},
    loading={"kind": "weibull", "range": ["hog", "sag"], "ship_length_m": 150, "years": 25},
    fatigue={"curve": "FAT90", "uncertainty": "DNV-1", "target_pof": 0.025},
)
result = weldtoe.assess(study)
result.save(out, report=False)
print(result.welds[["weld", "stress_range_mpa", "utilisation", "verdict"]].head(5))
sys.exit(0 if result.passed else 3)
