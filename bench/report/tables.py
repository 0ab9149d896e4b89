"""Fills in the parts of a Markdown page between <!-- figures: KIND NAME... --> and <!-- end -->."""

import math
import re
from collections.abc import Callable

from results import CEILINGS, OURS, ReportError, Row, distinct, quotient

SECTION = re.compile(r"^(<!-- figures: ([^>]*) -->\n).*?^(<!-- end -->)", re.MULTILINE | re.DOTALL)
# A ratio below this is a loss. Above it, a difference is lost in the noise.
PARITY = 0.97


def number(value: float) -> str:
    if math.isnan(value):
        return ""
    decimals = 2 - math.floor(math.log10(abs(value))) if value else 0
    return f"{value:,.{max(decimals, 0)}f}"


def score(row: Row | None) -> str:
    if row is None:
        return ""
    return number(row["median"]) if row.status == "ok" else row.status


def misses(value: float, goal: float | None) -> bool:
    return goal is not None and round(value, 2) < goal


def ratio(value: float, goal: float | None) -> str:
    if math.isnan(value):
        return ""
    text = f"{value:.2f}" if value < 100 else number(value)
    if goal is None:
        return text
    return f"{text} (goal {goal:g}{', **missed**' if misses(value, goal) else ''})"


def table(header: list[str], lines: list[list[str]]) -> str:
    """Leaves out the columns that are empty."""
    used = [column for column in range(len(header)) if any(line[column] for line in lines)]
    rule = ["---"] + ["--:"] * (len(header) - 1)
    return "".join(
        "| " + " | ".join(line[column] for column in used) + " |\n" for line in [header, rule, *lines]
    )


def cells(rows: list[Row]) -> dict[tuple[str, str], Row]:
    return {(row.shape, row.contender): row for row in rows}


def by_shape(rows: list[Row]) -> str:
    """A line for each shape: every score, then how conclock compares."""
    contenders = distinct([row.contender for row in rows])
    cell = cells(rows)
    lines = []
    for shape in distinct([row.shape for row in rows]):
        line = [f"`{shape}`", *(score(cell.get((shape, name))) for name in contenders)]
        ours = cell.get((shape, OURS))
        if ours is None or ours.status != "ok":
            lines.append([*line, "", "", ""])
            continue
        on_glibc = ours.fields["baseline"] == "glibc"
        only_glibc = on_glibc and len(contenders) == 2
        lines.append([
            *line,
            f"{ours.spread:.0%}",
            ratio(ours["to_baseline"], ours.goal_to_glibc) if on_glibc else "",
            "" if only_glibc else ratio(ours["to_rival"], ours.goal_to_rival),
        ])
    return table([rows[0].unit, *contenders, "its spread", "× glibc", "× best peer"], lines)


def by_contender(rows: list[Row]) -> str:
    """A line for each contender: its score on each shape, and its ratio to a twin."""
    shapes = distinct([row.shape for row in rows])
    cell = cells(rows)

    def entry(row: Row | None) -> str:
        if row is None or not row.has_twin or row.status != "ok":
            return score(row)
        return f"{score(row)}, × {ratio(row['to_rival'], row.goal_to_rival)}"

    return table(
        [rows[0].unit, *(f"`{shape}`" for shape in shapes)],
        [[name, *(entry(cell.get((shape, name))) for shape in shapes)]
         for name in distinct([row.contender for row in rows])],
    )


def in_detail(rows: list[Row]) -> str:
    """Every figure of one shape."""

    def line(row: Row) -> list[str]:
        if row.status != "ok":
            return [row.contender, row.status, "", "", "", "", "", ""]
        shares = f"{row['least_share']:.2f} to {row['most_share']:.2f}"
        return [row.contender, score(row), f"{row.spread:.0%}", f"{row['cpus']:.2f}",
                number(row["wait_999_us"]), number(row["wait_longest_us"]),
                "" if math.isnan(row["least_share"]) else shares, number(row["extra"])]

    header = [f"`{rows[0].shape}`", rows[0].unit, "spread", "CPUs", "99.9% wait, µs",
              "longest wait, µs", "shares", rows[0].fields["extra_name"]]
    return table(header, [line(row) for row in rows])


def shortfalls(row: Row, others: list[Row]) -> list[str]:
    if row.status != "ok":
        return [row.status] if row.contender == OURS else []
    found = {}
    if row.contender == OURS:
        for other in others:
            # The two ratios share a baseline, and already allow for a lower score being better.
            lead = quotient(row["to_baseline"], other["to_baseline"])
            if lead < PARITY:
                found[other.contender] = f"{ratio(lead, None)} × {other.contender}"
    for name, value, goal in ((row.fields["baseline"], row["to_baseline"], row.goal_to_glibc),
                              (row.rival, row["to_rival"], row.goal_to_rival)):
        if misses(value, goal):
            found[name] = f"{ratio(value, None)} × {name} (goal {goal:g})"
    if row.contender == OURS and row["median"] > CEILINGS.get(row.shape, math.inf):
        found[OURS] = f"{score(row)} {row.unit} (goal {CEILINGS[row.shape]:g})"
    return list(found.values())


def losses(rows: list[Row]) -> str:
    """Every goal that was missed, and everyone who beat conclock."""
    lines = []
    for row in rows:
        found = shortfalls(row, [other for other in rows if other.shape == row.shape])
        if found:
            who = "" if row.contender == OURS else f", {row.contender}"
            lines.append(f"- `{row.shape}`{who}: {'; '.join(found)}\n")
    return "".join(lines) or "Nowhere, in this run.\n"


KINDS: dict[str, Callable[[list[Row]], str]] = {
    "shapes": by_shape,
    "contenders": by_contender,
    "detail": in_detail,
    "losses": losses,
}


def work_then_threads(row: Row) -> list[int]:
    numbers = [int(part) for part in row.shape.split("/") if part.isdigit()]
    return numbers[1:] + numbers[:1]


def fill_in(page: str, rows: list[Row], machine: str) -> str:
    """Each NAME is a family or a shape. With none, a section is about the whole run."""

    def section(match: re.Match[str]) -> str:
        kind, *names = match[2].split()
        if kind == "machine":
            return f"{match[1]}\n{machine}\n{match[3]}"
        if kind not in KINDS:
            raise ReportError(f"the page asks for '{kind}', which is no kind of table")
        chosen = [] if names else rows
        for name in names:
            named = [row for row in rows if name in (row.family, row.shape)]
            if not named:
                raise ReportError(f"the run has no '{name}': run `make bench` without a filter")
            chosen += sorted(named, key=work_then_threads)
        return f"{match[1]}\n{KINDS[kind](chosen)}\n{match[3]}"

    return SECTION.sub(section, page)
