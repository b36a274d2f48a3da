"""The 5 × 5 risk matrix of Deul et al. (2023), section 4.5: score = likelihood × consequence."""

from collections.abc import Sequence

CONSEQUENCES = ("very-low", "low", "medium", "high", "very-high")
HIGHEST_SCORES = {"minor": 3, "moderate": 9, "major": 16, "severe": 25}


def accepted_likelihood(consequence: int, accepted_risk: str, classes: int) -> int:
    """The likeliest of so many classes that keeps consequence 1 to 5 within the risk, or 0."""
    return min(HIGHEST_SCORES[accepted_risk] // consequence, classes)


def accepted_pof(consequence: int, accepted_risk: str, likelihood_pofs: Sequence[float]) -> float:
    """The PoF of the likeliest class that keeps consequence class 1 to 5 within the risk."""
    likelihood = accepted_likelihood(consequence, accepted_risk, len(likelihood_pofs))
    if likelihood == 0:
        raise ValueError(
            f"even a rare failure of {CONSEQUENCES[consequence - 1]} consequence "
            f"is more than a {accepted_risk} risk"
        )
    return likelihood_pofs[likelihood - 1]
