"""SVG charts, drawn by gnuplot."""

import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

from results import OURS, ReportError, Row, distinct

# Okabe and Ito's colours, which stay apart for the colour-blind. The first is kept for conclock.
COLOURS = ("#d55e00", "#000000", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#999999")
POINTS = (7, 4, 8, 10, 12, 6, 2, 1)
UNITS = {"Mops/s": "million operations a second", "ms": "milliseconds (lower is better)"}

PREAMBLE = """\
set terminal svg size 760,400 dynamic font "sans-serif,13" background "white" noenhanced
set datafile separator tab
set border 3
set tics nomirror out
set style line 100 linecolor "#dddddd"
"""


def quoted(text: str) -> str:
    return "'" + text.replace("'", "''").replace("\n", " ") + "'"


def block(name: str, lines: list[tuple[object, ...]]) -> str:
    body = "".join("\t".join(str(field) for field in line) + "\n" for line in lines)
    return f"${name} << END\n{body}END\n"


@dataclass(frozen=True)
class Chart:
    name: str
    title: str
    shapes: str  # A regular expression.

    def script(self, rows: list[Row]) -> str | None:
        """None if the rows are too few for this chart."""
        raise NotImplementedError


@dataclass(frozen=True)
class Curves(Chart):
    """A curve for each contender, over the number that the expression captures."""

    across: str = "threads"
    logarithmic: str = "x"
    extra: str = ""  # The label of a second axis, for the family's extra figure.

    def script(self, rows: list[Row]) -> str | None:
        points = [(int(re.sub(self.shapes, r"\1", row.shape)), row)
                  for row in rows if row.status == "ok"]
        points.sort(key=lambda point: point[0])
        ticks = distinct([str(x) for x, _ in points])
        if len(ticks) < 2:
            return None

        text = (f"set xlabel {quoted(self.across)}\nset xtics ({', '.join(ticks)})\n"
                f"set ylabel {quoted(UNITS.get(rows[0].unit, rows[0].unit))}\n"
                "set key outside right top Left reverse\nset grid ytics linestyle 100\n"
                "set offsets graph 0.03, graph 0.03, 0, 0\nset autoscale xfix\nunset mxtics\n")
        text += "set logscale x 2\n" if "x" in self.logarithmic else ""
        text += "set logscale y\n" if "y" in self.logarithmic else "set yrange [0:*]\n"
        names = distinct([row.contender for row in rows if row.status == "ok"])
        styles = distinct([OURS, *names]) if OURS in names else names[::-1]
        plots = []
        for index, name in enumerate(names):
            style = styles.index(name) % len(COLOURS)
            colour = f"linecolor '{COLOURS[style]}'"
            text += block(f"curve{index}", [
                (x, row["median"], row["lowest"], row["highest"], row["extra"])
                for x, row in points if row.contender == name
            ])
            plots.append(f"$curve{index} using 1:2 with linespoints {colour} "
                         f"linewidth {3 if name == OURS else 1.5} pointtype {POINTS[style]} "
                         f"pointsize 0.7 title {quoted(name)}")
            plots.append(f"$curve{index} using 1:3:(0):($4-$3) with vectors nohead {colour} "
                         "linewidth 1 notitle")
        if self.extra:
            text += f"set y2tics\nset y2label {quoted(self.extra)}\nset y2range [0:*]\n"
            text += "set border 11\n"
            plots.append(f"$curve0 using 1:5 axes x1y2 with linespoints linecolor '{COLOURS[2]}' "
                         "linewidth 1.5 dashtype 2 pointtype 6 pointsize 0.7 title 'error'")
        return text + "plot " + ", ".join(plots) + "\n"


def bars(lines: list[tuple[object, ...]], label: str, setup: str = "") -> str:
    """Each line is a name, a length and a note for the end of the bar."""
    return block("bars", lines) + setup + (
        f"set xlabel {quoted(label)}\nset xrange [0:*]\nset yrange [{len(lines)}-0.4:-0.6]\n"
        "set offsets 0, graph 0.1, 0, 0\nset grid xtics linestyle 100\nunset key\n"
        "set ytics scale 0\nset style fill solid noborder\n"
        "plot $bars using 2:0:(0):2:($0-0.35):($0+0.35):ytic(1) with boxxyerror "
        f"linecolor '{COLOURS[2]}', $bars using 2:0:3 with labels left offset 0.5,0\n"
    )


class Scores(Chart):
    """A bar for each contender on one shape."""

    def script(self, rows: list[Row]) -> str | None:
        if not any(row.status == "ok" for row in rows):
            return None
        return bars([(row.contender, row["median"], f"{row['median']:.3g}") if row.status == "ok"
                     else (row.contender, 0, row.status) for row in rows], UNITS[rows[0].unit])


class SpeedUps(Chart):
    """A bar for each shape: conclock over glibc."""

    def script(self, rows: list[Row]) -> str | None:
        lines: list[tuple[object, ...]] = [
            (row.shape, row["to_baseline"], f"{row['to_baseline']:.2f}") for row in rows
            if row.contender == OURS and row.status == "ok" and row.fields["baseline"] == "glibc"
        ]
        parity = "set arrow from 1, graph 0 to 1, graph 1 nohead dashtype 2 back\n"
        return bars(lines, "speed, as a multiple of glibc's", parity) if lines else None


CHARTS: tuple[Chart, ...] = (
    Curves("mutex-empty", "One mutex, no work", r"(\d+)/0/0"),
    Curves("mutex-work", "One mutex, 100 steps inside and 100 outside", r"(\d+)/100/100"),
    Curves("read", "One rwlock, readers only", r"read/(\d+)/0"),
    SpeedUps("programs", "Real programs under the shim", "program|server"),
    Scores("crowd", "100 threads on one CPU", "crowd/100/100/100"),
    Curves("map", "Maps, 10% writes", r"map/(\d+)/10"),
    Curves("queue", "Queues", r"queue/(\d+)"),
    Curves("updates", "A million updates from each thread", r"updates/(\d+)", logarithmic="xy"),
    Curves("threshold", "The sloppy counter's threshold", r"threshold/(\d+)", "threshold S",
           extra="error of a cheap read"),
    Curves("list", "Three ways to lock a list", r"list/(\d+)", logarithmic="xy"),
    Curves("inserts", "Inserts from four threads", r"inserts/(\d+)", "inserts from each thread", ""),
)


def draw_charts(rows: list[Row], folder: Path) -> list[Path]:
    """Draws each chart that the rows suffice for, and returns the files."""
    drawn = []
    for chart in CHARTS:
        chosen = [row for row in rows
                  if re.fullmatch(chart.shapes, row.shape) or re.fullmatch(chart.shapes, row.family)]
        script = chart.script(chosen)
        if script is None:
            continue
        gnuplot = subprocess.run(
            ["gnuplot"], input=f"{PREAMBLE}set title {quoted(chart.title)}\n{script}",
            capture_output=True, encoding="utf-8", check=False)
        if gnuplot.returncode != 0:
            raise ReportError(f"gnuplot cannot draw {chart.name}: {gnuplot.stderr.strip()}")
        drawn.append(folder / f"{chart.name}.svg")
        drawn[-1].write_text(gnuplot.stdout, encoding="utf-8")
    return drawn
