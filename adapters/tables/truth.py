"""The words for yes and no, and for a run-out and a failure."""

from weldtoe.adapters.tables.header import fold

_YES = "1 1.0 1,0 1.00 yes y true x ja wahr oui vrai"
_NO = "0 0.0 0,0 0.00 no n false nein nei falsch non faux"
_RUNOUT = """runout runouts ro censored rightcensored suspended suspension survived survivor
    unbroken unfailed nofailure notfailed notbroken durchläufer"""
_FAILURE = """failed failure failures fail fracture fractured broken cracked uncensored
    notcensored exact event bruch"""
# Under these, programs disagree on whether 1 is a failure or a run-out.
_NEUTRAL_HEADINGS = "status state result outcome comment comments remark remarks note notes type"


def meanings(heading: str) -> dict[str, bool]:
    """What each folded word means in the column of that name."""
    name = fold(heading)
    asks_failure = name.removeprefix("is").removesuffix("indicator") in _FAILURE.split()
    known = dict.fromkeys(_RUNOUT.split(), not asks_failure)
    known |= dict.fromkeys(_FAILURE.split(), asks_failure)
    if name not in _NEUTRAL_HEADINGS.split():
        known |= dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
    return known
