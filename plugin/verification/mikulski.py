"""Mikulski and Lassen (2022): design curves by regression, and life at one stress range."""

from weldtoe.reliability.fitting import FatigueTests, fit_life, fit_linear
from weldtoe.verification.comparison import Comparison, PublishedTable

# Appendix C, the tests of Drebenstedt and Euler: the lives of the failures, by range in MPa.
_FAILURES = {
    265: (42e3, 70e3, 79e3),
    202: (107e3, 188e3, 204e3),
    139: (537e3, 597e3),
    108: (800e3, 1077e3),
}
# Appendix D, the tests of Lassen, Engesvik and Mikulski at 150 MPa: lives by series.
_LIVES = {
    "1a": """
        387235 370248 436426 483540 647939 544635 336070 576732 428970 374064 512159 424542
        334876 588573 414214 352006 553546 478004 702468 594047 456790 361002 551015 527270
        332513 734505 525507 349059 580007 382012 447015 445007 465717 345074
    """,
    "1b": """
        999119 603314 523562 523656 505000 1490400 2073554 651503 1074052 1008050
    """,
    "2": """
        323520 262950 259310 270510 454300 265970 314480 323290 286650 189270 305120 282630
        283220 388710 330070 312400 244490 327230 294680 255400 367388 390560 472230 305266
        425700 376390 268250 404030 276320 319820 374080 310590 362750 356300 326170 367110
        365450 288810 380690 334540 346350 366210
    """,
    "3": """
        326810 551000 552900 416860 632400 1073630 707270 387380 370620 1016410 859160 679950
        650260 984700 771560 522390 729880 582590 705180 905440 432050 647280 954790 484140
        693870 379470 1163580 549230 522380 323960 1191670 565680 947660 455550 463760 530000
        736780 527320 754890 532700 901850 713450
    """,
    "4": """
        1578652 636004 599388 571395 376006 658011 410012 446519 590574 318504
    """,
}


def tables() -> list[PublishedTable]:
    """Tables 2 and 5."""
    pairs = [(stress, life) for stress, lives in _FAILURES.items() for life in lives]
    line = fit_linear(FatigueTests(*zip(*pairs, strict=True)))
    lives = [float(life) for series in _LIVES.values() for life in series.split()]
    ours = fit_life(FatigueTests(150, lives)).statistics
    return [
        PublishedTable(
            "Mikulski and Lassen (2022), Table 2: design curves with m = 3",
            "The paper leaves its margins unsaid. Eurocode's is t(0.95) · SD · √(1 + 1/n + "
            "leverage), with the leverage at the mean strength at 2e6 cycles. The offshore one is "
            "t(0.975) · SD · √(1 + 1/n).",
            [
                Comparison("mean log a", 12.104, line.log_a, 5e-4),
                Comparison("standard deviation", 0.116, line.log_sd, 5e-4),
                Comparison("Eurocode log a", 11.838, line.design_log_a("eurocode"), 5e-4),
                Comparison("offshore log a", 11.829, line.design_log_a("offshore"), 5e-4),
                Comparison("Eurocode range at 2e6", 70.1, line.fat("eurocode"), 0.05),
                Comparison("offshore range at 2e6", 69.6, line.fat("offshore"), 0.05),
            ],
        ),
        PublishedTable(
            "Mikulski and Lassen (2022), Table 5: life at 150 MPa",
            "All 138 lives of Appendix D.",
            [
                Comparison("median", 454_925, ours["median"], 0.5),
                Comparison("standard deviation", 277_510, ours["sd"], 0.5),
                Comparison("standard deviation of log10", 0.185, ours["log_sd"], 5e-4),
            ],
        ),
    ]
