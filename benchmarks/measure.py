"""Measures whole processes side by side, and prints the ratios: python benchmarks/measure.py"""

import os
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
DATA = HERE / ".data"  # kept between runs: the million rows take a minute to make
ENVIRONMENT = os.environ | {"PYTHONPATH": str(HERE.parent / "engine"), "PYTHONDONTWRITEBYTECODE": ""}
CALCRETE, RIVALS = ("-m", "calcrete"), HERE / "rivals.py"
NO_REPORT = ("--report", "none")
ROUNDS = 3
SHEETS = ("dif", "tension", "local_compression", "polynomial", "troubled", "specimens", "ten", "million")


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def timed(folder: Path, *arguments: object) -> Run:
    start, peak = time.perf_counter(), float("nan")
    command = [sys.executable, *map(str, arguments)]
    with subprocess.Popen(command, cwd=folder, env=ENVIRONMENT, stdout=subprocess.PIPE) as process:
        output = process.stdout.read().decode(errors="replace") if process.stdout else ""
        if sys.platform == "linux":  # elsewhere memory is not measured
            _pid, status, usage = os.wait4(process.pid, 0)
            process.returncode, peak = os.waitstatus_to_exitcode(status), usage.ru_maxrss * 1024 / 1e6
    if process.returncode > 1 or (process.returncode and "troubled" not in " ".join(command)):
        raise SystemExit(f"{command} failed")
    return Run(time.perf_counter() - start, peak, output)


def fresh(name: str, copy: Path) -> Path:
    source = DATA / f"{name}.xlsx"
    if not source.exists():
        DATA.mkdir(exist_ok=True)
        timed(HERE, "workloads.py", name, source)
    copy.parent.mkdir(exist_ok=True)
    return Path(shutil.copyfile(source, copy))


def change_one_input(path: Path) -> None:
    old = path.replace(path.with_suffix(".old"))
    with zipfile.ZipFile(old) as source, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target:
        for name in source.namelist():
            with source.open(name) as before, target.open(name, "w") as after:
                after.write(before.read(10_000).replace(b'<c r="E2"><v>', b'<c r="E2"><v>1'))
                shutil.copyfileobj(before, after)


def one_round(folder: Path) -> dict[str, Run]:
    runs = {name: timed(folder, *CALCRETE, fresh(name, folder / f"{name}.xlsx"), *NO_REPORT) for name in SHEETS}
    for name in ("dif", "ten"):
        runs[f"{name} baseline"] = timed(folder, RIVALS, "baseline", fresh(name, folder / "baseline.xlsx"))
    floor = timed(folder, RIVALS, "floor", DATA / "dif.xlsx", "dif.xlsx")
    runs["floor"] = floor._replace(seconds=floor.seconds - float(floor.output))
    change_one_input(folder / "dif.xlsx")
    runs["again"] = timed(folder, *CALCRETE, "dif.xlsx", *NO_REPORT)
    assert "Results:" in runs["again"].output
    for name in ("fifty", "dif"):
        runs[f"{name} reported"] = timed(folder, *CALCRETE, fresh(name, folder / f"{name}-reported.xlsx"))
    for jobs in ("1", "2"):
        for number in range(40):
            fresh("ten", folder / jobs / f"{number}.xlsx")
        runs[f"jobs {jobs}"] = timed(folder, *CALCRETE, jobs, "--jobs", jobs, "--reports-dir", f"reports-{jobs}")
    assert all(path.read_bytes() == (folder / "2" / path.name).read_bytes() for path in (folder / "1").iterdir())
    return runs


def main() -> None:
    rounds = defaultdict(list)
    for _ in range(ROUNDS):
        with tempfile.TemporaryDirectory() as folder:
            for name, run in one_round(Path(folder)).items():
                rounds[name].append(run)
    t = {name: statistics.median(run.seconds for run in runs) for name, runs in rounds.items()}
    memory = {name: max(run.megabytes for run in runs) for name, runs in rounds.items()}
    theirs, ours, excess = map(float, timed(HERE, RIVALS, "minimum").output.split())
    reports = t["dif reported"] - t["dif"]
    rows = [
        ("100,000 DIF rows: the baseline over ours", t["dif baseline"], t["dif"], "≥ 10"),
        ("100,000 DIF rows: ours over the floor", t["dif"], t["floor"], ""),
        ("Again with one input changed, over the first run", t["again"], t["dif"], "≤ 2"),
        *((f"100,000 rows of `{name}`, over DIF", t[name], t["dif"], "≤ 1.5") for name in SHEETS[1:4]),
        ("1,000,000 rows, over 100,000", t["million"], t["dif"], "≤ 12"),
        ("100,000 warnings and errors, over the clean sheet", t["troubled"], t["dif"], "≤ 1.5"),
        ("1,000 specimens, over 100,000 DIF rows", t["specimens"], t["dif"], "≤ 2"),
        ("10 DIF rows: ours over the baseline", t["ten"], t["ten baseline"], "≤ 1"),
        ("50 cases with both reports, over 100,000 DIF rows", t["fifty reported"], t["dif"], "≤ 2"),
        ("What reports add to 100,000 rows, over those 50 cases", reports, t["fifty reported"], "≤ 1.5"),
        ("40 workbooks with reports: `--jobs 1` over `--jobs 2`", t["jobs 1"], t["jobs 2"], "≥ 1.6"),
        ("100,000 local-compression minima: SciPy over ours", 1e5 * theirs, 1e5 * ours, "≥ 200"),
    ]
    print("| Work | Seconds | Ratio | Target |\n|---|---|---|---|")
    for label, first, second, target in rows:
        print(f"| {label} | {first:.2f} / {second:.2f} | {first / second:.2f} | {target} |")
    print(f"\nPeak memory, MB: { ({name: round(memory[name], -1) for name in ('dif', 'million', 'dif baseline')}) }")
    print(f"Our minimum is at most {excess:.0e} of its value above SciPy's.")
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")


if __name__ == "__main__":
    main()
