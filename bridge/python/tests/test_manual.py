"""Runs the programs of docs/moves.md, on short episodes."""

import re

import numpy as np
from support import ROOT, command


def test_the_programs_run_and_their_records_reach_the_tables(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs" / "moves.md").read_text()
    names = {"np": np}
    for program in re.findall(r"```python\n(.*?)```", page, re.S):
        exec(re.sub(r"agents=120|task_pool=1.5", r"\g<0>, steps=20", program), names)
    assert names["env"].info["total_tasks"] > 0
    assert f"# {names['patches'].shape}" in page
    records = command("eval --agents 120 --steps 20 --solver pibt --out results")
    assert [record["tasks"] > 0 for record in records if record["name"] == "downhill"] == [
        True
    ] * 16
