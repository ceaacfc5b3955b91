"""The rows of the table that are measured on benchmark instances."""

from benchmarks.head_to_head import FewerVehicles, TimeToMatch
from benchmarks.stored_values import BelowStoredRun, MeanGap, OptimumShare
from benchmarks.target_base import Target

TARGETS: tuple[Target, ...] = (
    OptimumShare("small", "gdb, val; 5 s", "the proven optimum on 95%", ("gdb", "val"), seconds=5),
    MeanGap("egl-large", "egl-large; 10 s, one thread", "mean gap at most 0.5%", ("egl-large",), seconds=10),
    TimeToMatch(
        "sooner",
        "egl-large, Hefei; one thread",
        "the cost that PyVRP reaches in 60 s, at least 20 times sooner",
        ("egl-large", "hefei"),
        seconds=60,
    ),
    MeanGap(
        "cities",
        "Hefei, Beijing; 60 s, two threads",
        "mean below the stored 2022 values",
        ("hefei", "beijing"),
        seconds=60,
        threads=2,
        most_percent=None,
    ),
    MeanGap(
        "danish",
        "Danish, those with a verified value; 120 s",
        "mean gap at most 0.5%",
        ("kw",),
        seconds=120,
        admits=lambda case: case.best is not None,
    ),
    MeanGap("di-nearp", "DI-NEARP; 30 s", "mean gap at most 0.5%", ("di-nearp",), seconds=30),
    BelowStoredRun(
        "turns",
        "DI-NEARP with turn penalties; 30 s",
        "below the stored HGS-CARP run (10 s)",
        ("mcgrp-tp",),
        seconds=30,
        admits=lambda case: case.stored_hgs is not None,
    ),
    FewerVehicles(
        "landfills",
        "Act-IF, Lpr-IF, Cen-IF; 30 s",
        "on each, no more vehicles and less time than PyVRP; Cen-IF-a at most 9 vehicles, "
        "Cen-IF-b at most 22, Lpr_IF-c-03 4 and at most 111,921",
        ("act-if", "lpr-if", "cen-if"),
        seconds=30,
        ceilings={"Cen-IF-a": (9, None), "Cen-IF-b": (22, None), "Lpr_IF-c-03": (4, 111_921)},
    ),
)
