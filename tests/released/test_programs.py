"""A release's demos and manual examples, as they were then, run on today's engine."""

import io
import json
import runpy
import zipfile
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT, near, need
from PIL import Image, features

PROGRAMS = zipfile.Path(Path(__file__).parent / "b9853d5/programs.zip")
after_a_second = runpy.run_path(str(ROOT / "tools/record_release.py"))["after_a_second"]


def scripts(folder):
    return sorted(path.stem for path in (PROGRAMS / folder).iterdir() if path.suffix == ".py")


@pytest.mark.parametrize("name", scripts("manual"))
def test_a_page_of_examples_runs(run_examples, name):
    assert run_examples([(PROGRAMS / f"manual/{name}.py").read_text(encoding="utf-8")], name)


@pytest.mark.parametrize("name", scripts("demos"))
def test_a_demo_moves_and_looks_as_it_did(run_examples, name):
    demo = run_examples([(PROGRAMS / f"demos/{name}.py").read_text(encoding="utf-8")], name)
    places, pixels = after_a_second(demo["build"]())
    then = json.loads((PROGRAMS / f"demos/{name}.json").read_text())
    assert [place[0] for place in places] == [place[0] for place in then]
    near([place[1:] for place in places], [place[1:] for place in then], 1e-4)
    need(features.check("raqm"), "it moves as it did, but the pictures' text needs Pillow with Raqm to match")
    picture = np.asarray(Image.open(io.BytesIO((PROGRAMS / f"demos/{name}.png").read_bytes())), int)
    top = 60 if name == "swarm" else 0  # where it prints its own timings
    assert np.abs(pixels - picture)[top:].mean() < 2  # of 255, which allows for another driver's edges
