"""A zone-wise FAT map in PyVista: python examples/zone_fat_map.py weldtoe-demo/hold.frd MAP.png

weldtoe only has to be installed: PyVista finds its reader and its accessor.
"""

import sys

import pyvista as pv

file, picture = sys.argv[1:]
result = pv.read(file).weldtoe.assess(
    model={"length_unit": "mm", "stress_unit": "MPa"},
    cases={"hog": {"step": 1}, "sag": {"step": 2}},
    loading={"kind": "weibull", "range": ["hog", "sag"], "ship_length_m": 150, "years": 25},
    fatigue={"target_pof": 0.1},
    zones=[
        {"name": "side", "set": "SIDE_SHELL", "target_pof": 0.025},
        {"name": "bottom", "set": ["BOTTOM_SHELL", "BILGE"], "target_pof": 0.001},
    ],
)
result.plot("tailored_fat", picture)
print(result.zones[["zone", "target_pof", "fat_class"]])
