"""Runs Calcrete from a checkout. If a dependency is missing, it is installed into .venv first."""

import importlib.metadata
import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
sys.path.insert(0, str(ROOT / "engine"))


def requirements() -> list[str]:
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return [*project["dependencies"], *(project["optional-dependencies"]["test"] if sys.argv[1:2] == ["test"] else [])]


def is_met(requirement: str) -> bool:
    name, _, least = requirement.partition(">=")
    try:
        installed = importlib.metadata.version(name)
    except importlib.metadata.PackageNotFoundError:
        return False
    return [int(n) for n in re.findall(r"\d+", installed)] >= [int(n) for n in least.split(".")]


def install(missing: list[str]) -> None:
    print(f"Installing what is missing into {VENV}: {', '.join(missing)}", file=sys.stderr)
    command = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *requirements()]
    subprocess.run(command, stdout=sys.stderr, check=True)
    importlib.invalidate_caches()


def run_in_venv() -> int:
    if not (PYTHON.exists() and any(PYTHON.parent.glob("pip*"))):
        print(f"Some libraries are missing. Making {VENV} for them; this is done once.", file=sys.stderr)
        subprocess.run([sys.executable, "-m", "venv", str(VENV)], stdout=sys.stderr, check=True)
    with subprocess.Popen([str(PYTHON), __file__, *sys.argv[1:]]) as child:
        while True:
            try:
                return child.wait()
            except KeyboardInterrupt:  # the child gets it too, and ends in its own way
                continue


def main() -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        print("Calcrete needs Python 3.11 or later. Install it from python.org.", file=sys.stderr)
        return 2
    try:
        if missing := [requirement for requirement in requirements() if not is_met(requirement)]:
            if Path(sys.prefix).resolve() != VENV.resolve():
                return run_in_venv()
            install(missing)
    except (subprocess.CalledProcessError, OSError):
        print(f"The set-up failed. Check the connection, delete {VENV}, and run again.", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    from calcrete import cli

    return cli.main()


if __name__ == "__main__":
    sys.exit(main())
