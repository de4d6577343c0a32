"""Follows a guide of the manual as a reader would: run_guides.py FOLDER GUIDE.

The guide's `sh` blocks run in turn in one shell, in FOLDER, which stands for a clone. A `text` block that
follows one is what it must print; `…` stands for anything, and lines may be wrapped. A comment on the line
before a block says more:

    <!-- within 2% -->     Its numbers must be that near. Without it they need only be roughly right.
    <!-- within 2% 8% -->  The same, line by line.
    <!-- not run: … -->    The commands are for the reader alone.

Prints a JSON list with one row.
"""
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import meshio  # The guides need it, so an interpreter that lacks it must fail at once.

ROOT = Path(__file__).resolve().parents[3]
BLOCK = re.compile(r"^(?:<!-- ([^\n]*) -->\n+)?```(\w*)\n(.*?)^```", re.M | re.S)
NUMBER = r"[-+]?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?"
# A warning may name any of many places that are equally bad, and times vary.
UNCHECKED = re.compile(rf"\({NUMBER}, {NUMBER}, {NUMBER}\)|(?<=^seconds:).*", re.M)
# Counts and angles change a little with every improvement of a mesher.
ROUGH_SHARE = 0.25
ROUGH_AMOUNT = 0.5
SEPARATOR = "\f"


def steps_of(page):
    """Each block of commands, with what it must print and the comment on that."""
    blocks = BLOCK.findall(page)
    for (comment, language, commands), (note, following, shown) in zip(blocks, blocks[1:] + [("", "", "")]):
        if language == "sh" and not comment.startswith("not run"):
            yield commands, shown if following == "text" else "", note


def link(path, target):
    path.parent.mkdir(parents=True, exist_ok=True)
    if not path.is_symlink():
        path.symlink_to(target)


def install(folder):
    """Gives the folder the examples and what a reader would have installed. Returns the shell's variables."""
    link(folder / "docs", ROOT / "docs")
    link(folder / "bin/tetkit", ROOT / "apps/cli/bin/tetkit.js")
    link(folder / "node_modules/three", ROOT / "apps/demo/node_modules/three")
    bundle = json.dumps((ROOT / ".scripts/bundle.js").as_uri())
    subprocess.run(["node", "-e", f"import({bundle}).then(({{ installInto }}) => installInto(process.cwd()))"], cwd=folder, check=True)
    # A link would take the interpreter out of its virtual environment.
    python = folder / "bin/python3"
    python.write_text(f'#!/bin/sh\nexec "{sys.executable}" "$@"\n')
    python.chmod(0o755)
    return {"WM_PROJECT_DIR": "/usr/share/openfoam", **os.environ, "PATH": f"{folder / 'bin'}:{os.environ['PATH']}"}


def is_near(found, shown, share):
    found, shown = (float(number.replace(",", "")) for number in (found, shown))
    if share is None:
        return abs(found - shown) <= max(abs(shown) * ROUGH_SHARE, ROUGH_AMOUNT)
    return abs(found - shown) <= abs(shown) * share


def passages_of(shown, note):
    """Each run of text that must be printed, with the share by which its numbers may differ."""
    shares = [float(percent) / 100 for percent in re.findall(r"([\d.]+)%", note)] or [None]
    parts = shown.splitlines() if len(shares) > 1 else [shown]
    for part, share in zip(parts, shares, strict=True):
        for passage in filter(None, map(str.strip, UNCHECKED.sub("…", part).split("…"))):
            yield passage, share


def differences(printed, shown, note):
    """How what was printed differs from what the guide shows."""
    start = 0
    for passage, share in passages_of(shown, note):
        words = [r"\s+".join(map(re.escape, re.split(r"\s+", text))) for text in re.split(NUMBER, passage)]
        match = re.compile(f"({NUMBER})".join(words)).search(printed, start)
        if not match:
            yield f"{passage!r} is not in {printed[start:][:400]!r}"
            continue
        start = match.end()
        for found, number in zip(match.groups(), re.findall(NUMBER, passage)):
            if not is_near(found, number, share):
                yield f"{found} is printed where the guide has {number}"


def follow(folder, guide):
    """All that goes otherwise than the guide says. What was printed is left in FOLDER/GUIDE.log."""
    steps = list(steps_of((ROOT / f"docs/guides/{guide}.md").read_text(encoding="utf-8")))
    assert steps, "the guide has no commands"
    script = f"printf '{SEPARATOR}'\n".join(commands for commands, _, _ in steps)
    done = subprocess.run(["bash", "-e", "-o", "pipefail", "-c", script], cwd=folder, env=install(folder),
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8")
    (folder / f"{guide}.log").write_text(done.stdout, encoding="utf-8")
    outputs = done.stdout.split(SEPARATOR)
    if done.returncode != 0:
        yield f"{steps[len(outputs) - 1][0].strip()!r} failed: {outputs[-1][-400:]}"
        return
    for (_, shown, note), printed in zip(steps, outputs):
        yield from differences(printed, shown, note)
        if len(re.findall(r"^warning:|UserWarning:", printed, re.M)) > shown.count("warning:"):
            yield f"the guide does not show a warning of {printed[:400]!r}"


if __name__ == "__main__":
    folder, guide = Path(sys.argv[1]).resolve(), sys.argv[2]
    failure = "; ".join(follow(folder, guide))
    row = {"name": f"the commands of guides/{guide}.md print what it shows", "ratios": {}}
    print(json.dumps([{**row, "failure": failure} if failure else row]))
