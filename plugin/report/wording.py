"""What the report says of verdicts, flags and columns."""

from weldtoe.maps.quantities import QUANTITIES

FLAGS = {
    "no-stress": "The model has no stress at the read-out point. There is no result.",
    "off-plate": "A read-out point lies beyond the plate. There is no result.",
    "not-converged": "The probability could not be computed. There is no result.",
    "no-match": "A run on another mesh has no hot spot at this place. There is no result.",
    "coarse-mesh": "The element at the toe is too large or too distorted for the method. "
    "The weld is doubtful, unless the study accepts this flag.",
    "poor-fit": "The response surface does not follow the vibration runs closely. "
    "The weld is doubtful, unless the study accepts this flag.",
    "screened": "The mesh is too coarse for the method, and the study's screening factor is "
    "applied instead.",
    "averaged": "The solver averaged the stresses across the junction, which can lower a peak.",
    "extrapolated": "The answer rests in part on operating points beyond the runs.",
    "plain-joint": "A T or cruciform joint of shells is loaded across the weld. A shell model "
    "shows no concentration there, and no extra factor is set.",
}

# A heading and a number format, which is empty for text.
COLUMNS = {
    "weld": ("Weld", ""),
    "zone": ("Zone", ""),
    "kind": ("Kind", ""),
    "joint": ("Joint", ""),
    "verdict": ("Verdict", ""),
    "all_flags": ("Flags", ""),
    **{name: (quantity.title, quantity.form) for name, quantity in QUANTITIES.items()},
    "target_pof": ("Target PoF", ".2g"),
    "damage_dff": ("Damage × DFF", ".3g"),
    "threshold_range_mpa": ("Threshold range, MPa", ".1f"),
    "crack_target_pof": ("Target crack PoF", ".2g"),
    "vibration_damage": ("Vibration damage", ".3g"),
    "growth_pof": ("Growth PoF", ".2g"),
    "growth_target_pof": ("Target growth PoF", ".2g"),
    "next_inspection_year": ("Next inspection, year", ".1f"),
    "fat_class": ("FAT class", ".0f"),
    "curve": ("S-N curve", ""),
    "welds": ("Welds", ".0f"),
    "failing_welds": ("Failing welds", ".0f"),
    "not_assessed": ("Hot spots not assessed", ".0f"),
    "element": ("Element", ".0f"),
    "thickness_mm": ("Thickness, mm", ".1f"),
    **{f"{axis}_mm": (f"{axis}, mm", ".0f") for axis in "xyz"},
}

UNCERTAINTIES = {
    "global_model": "Loads and global model",
    "local_model": "Local model",
    "scatter": "S-N scatter",
    "miner": "Miner sum",
}

FATIGUE_ASSUMPTIONS = (
    "Stress is the structural hot-spot stress at the weld toe, from a linear model. Ranges are "
    "peak to peak, and damage adds up by Miner's rule.",
    "The tailored FAT is the class that, in the ordinary deterministic check, gives the life "
    "reached with the target PoF (Deul et al., 2023). The required FAT is the class at which the "
    "damage is 1. Utilisation is required over tailored FAT.",
    "Each PoF is that of one hot spot within the assessed life, not that of a weld or the ship.",
)
VIBRATION_ASSUMPTIONS = (
    "Crack PoF is the probability that the vibration stress range exceeds the threshold of the "
    "assumed crack (Kleivane and Leira). The range is twice the amplitude, at the worst phase.",
)
NO_APPROVAL = "This is a calculation, not an approval by a classification society."
