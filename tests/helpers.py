"""What many tests share."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import pybridge

ROOT = Path(__file__).parent.parent
PARSERS = [parser.name for parser in pybridge.list_parsers()]


def cli(*arguments, stdin=None, cwd=None, env=None, timeout=120):
    """The real command, in a process of its own."""
    done = subprocess.run(
        [sys.executable, "-m", "pybridge", *map(str, arguments)],
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        cwd=cwd,
        env={**os.environ, **(env or {})},
        timeout=timeout,
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done


def swipl(goal, *files):
    """What a goal prints in plain SWI-Prolog. Any warning fails the test."""
    command = ["swipl", "-f", "none", "-q", "-g", goal, "-t", "halt", *map(str, files)]
    environment = {**os.environ, "LC_ALL": "C.UTF-8"}
    done = subprocess.run(command, capture_output=True, encoding="utf-8", env=environment, timeout=60)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def real_data(name):
    """Other people's grammars are not part of the project. PYBRIDGE_DATA names the folder that holds them."""
    path = Path(os.environ.get("PYBRIDGE_DATA", ROOT.parent / "shared" / "data")) / name
    if not path.exists():
        pytest.skip(f"{name} is other people's data, and is not in PYBRIDGE_DATA")
    return path


def edited_program(folder, stem, old="", new="", name="mine.pl"):
    """A copy of a shipped program, with one change."""
    text = (ROOT / "prolog" / f"{stem}.pl").read_text()
    assert old in text
    path = folder / name
    path.write_text(text.replace(old, new) if old else text)
    return str(path)


def written(folder, name, text):
    path = folder / name
    path.write_text(text, encoding="utf-8")
    return str(path)


def brackets(result):
    return sorted(map(str, result.trees()))


# The mistakes in the versions of the classic programs that circulate.
MISTAKES = {
    "no full stop": ("cnf_sr_dcg", "recognise([], Words, []).", "recognise([], Words, [])"),
    "no parentheses": ("cnf_sr_diff_list", "(Category ---> [Word])", "Category ---> [Word]"),
    "ignores the rest": ("cnf_lc", "lc(Phrase, Phrase, [])", "lc(Phrase, Phrase, _)"),
    "misspelt goal": ("cnf_lc", "lc(Mother, Super, Rest)", "lc(Mother, Supr, Rest)"),
    "misspelt goal, difference lists": ("cnf_lc_diff_list", "lc(Mother, Super, S1", "lc(Mother, Supr, S1"),
    "links missing": (
        "cnf_lc_link",
        "%!  recognise(",
        "link(s,s). link(np,np). link(det,det). link(n,n). link(adj,adj).\n"
        "link(np,s). link(det,np). link(det,s). link(adj,n). link(vt,vp).\n%!  recognise(",
    ),
}
