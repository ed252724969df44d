import shutil

import pytest
from hypothesis import HealthCheck, settings

import calcrete
from calcrete.resources import EXAMPLES

settings.register_profile(
    "quick", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def examples(tmp_path_factory):
    """A folder with the examples, computed, and all their reports. Tests only read it."""
    folder = tmp_path_factory.mktemp("examples")
    shutil.copytree(EXAMPLES, folder, dirs_exist_ok=True)
    for path in sorted(folder.glob("*.xlsx")):
        assert calcrete.run(path, report="html,pdf,xlsx", reports_dir=folder / "reports").exit_status == 0
    return folder
