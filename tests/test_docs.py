"""The docs' `console` blocks and Python examples run, page by page, and their tables are current."""

import re
import shlex
import shutil

import pytest

from calcrete.cli import main
from calcrete.models import all_models
from helpers import ROOT
from update_docs import updated

PAGES = {path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]}
BLOCK = re.compile(r"```(console|python|jinja)\n(.*?)```", re.S)


def pages(keep):
    return pytest.mark.parametrize("page", [path for path, text in PAGES.items() if keep(text)], ids=lambda p: p.stem)


@pages(BLOCK.search)
def test_the_commands_and_code_run(page, tmp_path):
    shutil.copytree(ROOT / "examples", "examples")
    names = {}
    for kind, block in BLOCK.findall(PAGES[page]):
        if kind == "python":
            exec(block, names)
        elif kind == "jinja":
            template = tmp_path / block.split()[1]
            template.parent.mkdir(exist_ok=True)
            template.write_text(block, encoding="utf-8")
        for line in block.splitlines() if kind == "console" else ():
            assert main(shlex.split(re.fullmatch(r"(?:calcrete|python run\.py)(.*)", line)[1], comments=True)) == 0


@pages(lambda text: "<!-- end -->" in text)
def test_generated_tables_are_current(page):
    assert PAGES[page] == updated(PAGES[page]), "run tools/update_docs.py"


def test_every_model_has_its_tables():
    text = "".join(PAGES.values())
    assert all(f"<!-- {kind} {name} -->" in text for name in all_models() for kind in ("inputs", "results"))


def test_links_lead_somewhere():
    links = [(page, target) for page, text in PAGES.items() for target in re.findall(r"\]\(([^)#:]+)[)#]", text)]
    assert links and [target for page, target in links if not (page.parent / target).exists()] == []
