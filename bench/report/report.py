"""Turns a folder that holds the harness's results.csv into charts, or into the manual's page."""

import argparse
import os
import platform
import re
import shlex
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

from charts import draw_charts
from results import ReportError, Row, read_rows
from tables import fill_in, losses


def describe_machine(compiler: str, flags: str) -> str:
    cpus = Path("/proc/cpuinfo").read_text(encoding="utf-8")
    model = re.search(r"^model name\s*: (.*)", cpus, re.MULTILINE)
    virtual = " in a virtual machine" if re.search(r"\bhypervisor\b", cpus) else ""
    kernel = ".".join(platform.release().split(".")[:2])
    version = subprocess.run([*shlex.split(compiler), "--version"], capture_output=True,
                             encoding="utf-8", check=False).stdout.partition("\n")[0]
    command = f"make bench BENCH_FLAGS={shlex.quote(flags)}" if flags else "make bench"
    return textwrap.fill(
        f"Measured by `{command}` on {len(os.sched_getaffinity(0))} CPUs "
        f"({model[1] if model else platform.machine()}){virtual}, with Linux {kernel}, "
        f"{' '.join(platform.libc_ver())} and {version}.", 100, break_on_hyphens=False) + "\n"


def conclude(rows: list[Row], folder: Path, machine: str) -> None:
    (folder / "machine.txt").write_text(machine, encoding="utf-8")
    print(f"\nGoals missed, and losses:\n{losses(rows)}")
    for stale in folder.glob("*.svg"):
        stale.unlink()
    if shutil.which("gnuplot"):
        print(f"Drew {len(draw_charts(rows, folder))} charts in {folder}.")
    else:
        print("No charts: install gnuplot-nox.")


def publish(rows: list[Row], folder: Path, manual: Path) -> None:
    page = manual / "performance.md"
    machine = (folder / "machine.txt").read_text(encoding="utf-8")
    text = fill_in(page.read_text(encoding="utf-8"), rows, machine)
    if not shutil.which("gnuplot"):
        raise ReportError("the charts need gnuplot: install gnuplot-nox")
    (manual / "charts").mkdir(exist_ok=True)
    charts = draw_charts(rows, manual / "charts")
    page.write_text(text, encoding="utf-8")
    print(f"Rewrote {page} and {len(charts)} charts.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--compiler", default="cc", help="what built the run, for the record")
    parser.add_argument("--flags", default="", help="the harness's options, for the record")
    parser.add_argument("--publish", type=Path, metavar="DOC",
                        help="rewrite the figures in DOC/performance.md, and DOC/charts")
    arguments = parser.parse_args()
    try:
        if not (arguments.folder / "results.csv").exists():
            raise ReportError(f"there are no results in {arguments.folder}: run `make bench`")
        rows = read_rows(arguments.folder / "results.csv")
        if arguments.publish:
            publish(rows, arguments.folder, arguments.publish)
        else:
            conclude(rows, arguments.folder, describe_machine(arguments.compiler, arguments.flags))
    except (OSError, ReportError) as error:
        sys.exit(f"report: {error}")


if __name__ == "__main__":
    main()
