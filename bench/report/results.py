"""The harness's CSV file, and the goals that its ratios are held against."""

import csv
import math
from dataclasses import dataclass
from pathlib import Path

# The least that conclock should reach, as a multiple of glibc...
GOALS_TO_GLIBC: dict[str, float] = {
    "solo": 0.95, "1/0/0": 1.6, "2/0/0": 1.7, "8/0/0": 3.0, "100/0/0": 2.5, "greedy": 20.0,
    "read/1/0": 1.0, "read/2/0": 4.0, "read/2/1": 1.5, "read/2/100": 1.0, "read/8/10": 1.0,
    "pipe/2": 1.5, "pipe/8": 1.0, "pipe/32": 1.0,
    "sysbench-mutex": 3.0, "cache_bench": 2.5, "rocksdb-read": 1.3,
    "rocksdb-fill": 0.97, "sysbench-threads": 0.97, "kccachetest": 0.97, "pigz": 0.97,
}
# ...and as a multiple of the best peer, or of the rival that the harness names.
GOALS_TO_RIVAL: dict[str, float] = {
    "1/0/0": 1.5, "2/0/0": 1.5, "8/0/0": 1.5, "100/0/0": 1.3,
    "2/100/100": 0.95, "8/100/100": 0.95, "8/100/2000": 0.95, "8/5000/5000": 0.95,
    "map/2/0": 3.0, "map/2/10": 1.7, "map/2/50": 1.4, "map/8/10": 1.7, "dict/2/10": 1.3,
    "queue/1": 1.0, "queue/2": 1.5, "queue/8": 2.0, "counter/2": 5.0,
}
# The most that conclock's score should be.
CEILINGS: dict[str, float] = {"greedy": 1.0}
# For each classic lock that has a twin in Concurrency Kit.
TWIN_GOAL = 0.95
TWIN_SHAPES = ("classic/1/0/0", "classic/2/0/0")

OURS = "conclock"


class ReportError(Exception):
    """A problem that the user can mend."""


def quotient(dividend: float, divisor: float) -> float:
    """A run that is too short may do nothing at all."""
    return dividend / divisor if divisor else math.nan


@dataclass(frozen=True)
class Row:
    """One contender on one shape."""

    family: str
    shape: str
    contender: str
    status: str
    unit: str
    rival: str
    fields: dict[str, str]

    def __getitem__(self, figure: str) -> float:
        return float(self.fields[figure] or math.nan)

    @property
    def spread(self) -> float:
        return quotient(self["highest"] - self["lowest"], self["median"])

    @property
    def has_twin(self) -> bool:
        return self.rival.startswith("ck-")

    @property
    def goal_to_glibc(self) -> float | None:
        applies = self.contender == OURS and self.fields["baseline"] == "glibc"
        return GOALS_TO_GLIBC.get(self.shape) if applies else None

    @property
    def goal_to_rival(self) -> float | None:
        if self.has_twin and self.shape in TWIN_SHAPES:
            return TWIN_GOAL
        return GOALS_TO_RIVAL.get(self.shape) if self.contender == OURS else None


def read_rows(path: Path) -> list[Row]:
    with path.open(newline="", encoding="utf-8") as file:
        try:
            return [
                Row(line["family"], line["shape"], line["contender"], line["status"], line["unit"],
                    line["rival"], line)
                for line in csv.DictReader(file)
            ]
        except KeyError as column:
            raise ReportError(f"{path} has no column {column}") from None


def distinct(names: list[str]) -> list[str]:
    """Each name once, in the order of its first appearance."""
    return list(dict.fromkeys(names))
