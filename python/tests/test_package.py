"""The command, the imports, and the examples of the docs."""

import doctest
import importlib
import json
import pkgutil
import re
import signal
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest
from graphs import hard_graph

import chromaclique as cc

ROOT = Path(__file__).parents[2]
COMMAND = [sys.executable, "-m", "chromaclique"]


def run(*words, **options):
    return subprocess.run(words, capture_output=True, text=True, check=False, **options)


def test_the_command_solves_and_has_its_exit_codes():
    assert metadata.entry_points(group="console_scripts")["chromaclique"].load().__name__ == "main"
    assert run(*COMMAND, "--version").stdout.split() == ["chromaclique", cc.__version__]
    assert json.loads(run(*COMMAND, "clique", "-", "--json", input="1 2\n2 3\n1 3\n").stdout)["solution"] == [1, 2, 3]
    failed = run(*COMMAND, "color", "no such file")
    assert failed.returncode == 2 and failed.stderr.startswith("error: no such file")


def test_the_command_answers_after_ctrl_c(tmp_path):
    (tmp_path / "graph.txt").write_text("".join(f"{a} {b}\n" for a, b in hard_graph().edges))
    words = [*COMMAND, "color", tmp_path / "graph.txt", "--json", "-t", "10m"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        # That is a row of the progress table.
        assert any(re.match(r"\s*\d+\.\d+", line) for line in process.stderr)
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate()
    assert (process.returncode, json.loads(output)["stopped_by"]) == (0, "signal") and "Traceback" not in errors


def test_the_command_starts_itself_for_a_benchmark(tmp_path):
    (tmp_path / "graph.txt").write_text("1 2\n2 3\n1 3\n")
    (tmp_path / "suite.csv").write_text("file,problem,target\ngraph.txt,clique,3\n")
    finished = run(*COMMAND, "bench", "suite.csv", "--seeds", "1", "-o", "runs.jsonl", cwd=tmp_path)
    assert finished.returncode == 0, finished.stderr
    assert json.loads((tmp_path / "runs.jsonl").read_text().splitlines()[-1])["value"] == 3


def test_no_other_library_is_imported():
    libraries = {"numpy", "scipy", "pandas", "networkx", "igraph", "rustworkx", "typing_extensions"}
    script = "import sys, chromaclique as cc; cc.color([(1, 2)]); cc.diversity([[1], [2]], 2); print(*sys.modules)"
    modules = set(run(sys.executable, "-c", script).stdout.split())
    assert "chromaclique" in modules and not modules & libraries


def test_the_docstrings_examples_hold():
    names = [f"chromaclique.{module.name}" for module in pkgutil.iter_modules(cc.__path__)]
    results = [doctest.testmod(module) for module in [cc, *map(importlib.import_module, names)]]
    assert sum(result.failed for result in results) == 0 and sum(result.attempted for result in results) > 10


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_pages_examples_run(page, monkeypatch, capsys):
    """A comment after a `print` is what it prints."""
    monkeypatch.chdir(ROOT)
    code = "\n".join(re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL))
    exec(code, {})  # noqa: S102
    expected = re.findall(r"^\s*print\(.*\)  # (.*)", code, re.MULTILINE)
    assert expected and capsys.readouterr().out.splitlines() == expected
