"""BVH files read as Blender and SciPy have them, however they were saved, and bad ones say where."""

import warnings
from itertools import permutations

import numpy as np
import pytest
from helpers import near, seeds, shared, shared_json
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from engine import Animator, BvhError, BvhWarning, TransformArray, load_bvh, load_gltf, save_gltf
from engine.formats import bvh

ARM = """HIERARCHY
ROOT Épaule
{
\tOFFSET 1 2 3
\tCHANNELS 6 Xposition Yposition Zposition Zrotation Xrotation Yrotation
\tJOINT Fore arm
\t{
\t\tOFFSET 0 4 0
\t\tCHANNELS 3 Zrotation Xrotation Yrotation
\t\tEnd Site
\t\t{
\t\t\tOFFSET 0 2 0
\t\t}
\t}
}
MOTION
Frames: 2
Frame Time: 0.5
0 0 0 0 0 0 0 0 0
5 6 7 90 0 0 0 90 0
"""


@pytest.fixture(scope="module")
def load(tmp_path_factory):
    path = tmp_path_factory.mktemp("bvh") / "take.bvh"

    def load(content, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load_bvh(path, **options)

    return load


def posed(root, time):
    root.get_component(Animator).sample(root.name, time)
    return TransformArray(list(root.walk())[1:]).get_positions() * (-1, 1, 1)


def test_joints_are_where_blender_puts_them():
    root = load_bvh(shared("models/bvh/cmu_01_01.bvh"))
    for frame in shared_json("models/bvh/cmu_01_01.json"):
        root.get_component(Animator).sample("cmu_01_01", frame["time"])
        ours = [np.array(root.find_descendant(name).position) * (-1, 1, 1) for name in frame["joints"]]
        near(ours, list(frame["joints"].values()), 1e-3)


def test_a_small_file_by_hand(load):
    root = load(ARM, scale=0.5)
    assert [node.name for node in root.walk()] == ["take", "Épaule", "Fore arm", "Fore arm_end"]
    assert root.children[0].position == (-0.5, 1, 1.5) and root.get_component(Animator).clips["take"].duration == 0.5
    near(posed(root, 0.5) * 2, [(5, 6, 7), (1, 6, 7), (1, 6, 9)])


@given(seeds)
@settings(max_examples=40)
def test_any_channels_in_any_order_on_any_joint(load, seed):
    dice, lines, row, expected = np.random.default_rng(seed), ["HIERARCHY"], [], []
    point, turn = np.zeros(3), Rotation.identity()
    for depth in range(4):
        every = [axis + kind for kind in ("position", "rotation") for axis in "XYZ"]
        channels, offset = dice.permutation(every)[: dice.integers(0 if depth else 1, 7)], dice.integers(-5, 5, 3)
        lines += ["JOINT Same" if depth else "ROOT Same", "{", "OFFSET {} {} {}".format(*offset)]
        lines.append(f"CHANNELS {len(channels)} {' '.join(channels)}")
        local, own = offset.astype(float), Rotation.identity()
        for channel in channels:
            row.append(dice.uniform(-400, 400))
            if channel.endswith("position"):
                local["XYZ".index(channel[0])] = row[-1]
            else:
                own = own * Rotation.from_euler(channel[0], row[-1], degrees=True)
        point, turn = point + turn.apply(local), turn * own
        expected.append(point)
    lines += ["}"] * 4 + ["MOTION", "Frames: 1", "Frame Time: 0.1", " ".join(map(str, row))]
    near(posed(load("\n".join(lines)), 0), expected, 1e-9)


@pytest.mark.parametrize("order", list(permutations("XYZ")))
def test_every_rotation_order(load, order):
    text = ARM.replace("3 Zrotation Xrotation Yrotation", "3 " + " ".join(f"{axis}rotation" for axis in order))
    turn = Rotation.from_euler("".join(order), (10, 50, 130), degrees=True)
    near(
        posed(load(text.replace("0 0 0 0 0 0 0 0 0", "0 0 0 0 0 0 10 50 130")), 0)[2],
        np.add(turn.apply((0, 2, 0)), (0, 4, 0)),
    )


SAVED = {
    "crlf": ARM.replace("\n", "\r\n"),
    "cr": ARM.replace("\n", "\r"),
    "bom": "\ufeff" + ARM,
    **{name: ARM.encode(name) for name in ("utf-16", "utf-16-be", "utf-16-le", "utf-32")},
    "tabs": ARM.replace(" ", "\t").replace("Fore\tarm", "Fore arm"),
    "blank lines": "\n" + ARM.replace("\n", "  \n\n"),
    "no last newline": ARM.rstrip(),
    "braces on the line": ARM.replace("\n{", " {").replace("\n\t{", "{").replace("\n\t\t{", " {"),
    "case": ARM.replace("End Site", "end site").replace("rotation", "ROTATION").replace("Frames:", "FRAMES :"),
    "numbers": ARM.replace("5 6 7", "+5. 6e0 .7E+1"),
    "wrapped": ARM.replace("7 90", "7\n90"),
    "no-break spaces": ARM.replace("5 6", "5\xa06"),
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_it_reads_the_same_however_it_was_saved(load, content):
    root = load(content)
    assert root.tree() == load(ARM).tree()
    near(posed(root, 0.5), [(5, 6, 7), (1, 6, 7), (1, 6, 9)])


def test_what_is_mended_is_said(load):
    with pytest.warns(BvhWarning, match="take.bvh.*line 2 is not UTF-8"):
        assert load(ARM.encode("cp1252")).find("Épaule")
    with pytest.warns(BvhWarning, match="declares 1 frames but has 2"):
        assert load(ARM.replace("Frames: 2", "Frames: 1")).get_component(Animator).clips["take"].duration == 0.5


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("90 0\n", "90\n", "line 20: it has 8 numbers, but a frame needs 9"),
        ("0 0 0 0 0 0 0 0 0", "0 0 0", "line 19: it has 3 numbers"),
        ("90 0\n", "90 0 1\n", "line 20: frame 2 has more numbers"),
        ("Frames: 2", "Frames: 3", "line 20: the file ends after 2 of its 3 frames"),
        ("5 6", "5,5 6", "line 20: .*'5,5'.*decimal point"),
        ("5 6", "nan 6", "line 20: .*'nan'"),
        ("5 6", "1e999 6", "line 20: .*limit"),
        ("0 4 0", "0 4", "line 9: .*three numbers"),
        ("3 Zrotation", "3 Wrotation", "line 9: .*'Wrotation'"),
        ("Yposition", "Xposition", "line 5: .*twice"),
        ("\t\tOFFSET 0 4 0\n", "", "line 13: 'Fore arm' has no OFFSET"),
        ("}\nMOTION", "MOTION", "line 15: .*'MOTION'"),
        ("Time: 0.5", "Time: 0", "line 18: the frame time"),
        ("Frames: 2", "Frames: 99999999999", "line 17: .*limit"),
        (ARM, "", "line 1: expected 'HIERARCHY'"),
    ],
)
def test_a_fault_names_its_file_and_line(load, old, new, words):
    with pytest.raises(BvhError, match=f"take.bvh.*{words}"):
        load(ARM.replace(old, new))


@pytest.mark.parametrize("limit", ["MAX_BYTES", "MAX_JOINTS", "MAX_KEYS", "MAX_PATH_STEPS"])
def test_limits(load, monkeypatch, limit):
    monkeypatch.setattr(bvh, limit, 2)
    with pytest.raises(BvhError, match="limit of 2"):
        load(ARM)


def test_a_skeleton_with_no_frames_and_a_deep_one(load):
    assert (
        load(ARM.split("Frames")[0] + "Frames: 0\nFrame Time: 0\n").get_component(Animator).clips["take"].tracks == ()
    )
    joint = "JOINT J\n{\nOFFSET 0 1 0\n"
    deep = f"HIERARCHY\nROOT R\n{{\nOFFSET 0 0 0\n{joint * 3000}{'}' * 3001}\nMOTION\nFrames: 0\nFrame Time: 1"
    assert list(load(deep).walk())[-1].position == (0, 3000, 0)


def test_it_survives_gltf(load, tmp_path):
    save_gltf(load(ARM), tmp_path / "take.glb")
    again = load_gltf(tmp_path / "take.glb")
    near(posed(again, 0.3)[-3:], posed(load(ARM), 0.3), 1e-5)


PIECES = [
    b"",
    b"{",
    b"}",
    b"\n",
    b"-",
    b"1e30",
    b"1e-320",
    b"\xff",
    b"\0",
    b"JOINT",
    b"End Site",
    b"9",
    b"CHANNELS 0",
    b"/",
]


@given(
    st.lists(st.tuples(st.integers(0, len(ARM)), st.integers(0, 12), st.sampled_from(PIECES)), min_size=1, max_size=3)
)
@settings(max_examples=400)
def test_a_damaged_file_is_read_or_refused_by_its_line(load, edits):
    data = ARM.encode()
    for place, cut, piece in edits:
        data = data[:place] + piece + data[place + cut :]
    try:
        with warnings.catch_warnings(action="ignore", category=BvhWarning):
            root = load(data)
    except BvhError as error:
        assert "take.bvh': line " in str(error)
    else:
        assert np.isfinite(posed(root, 0.25)).all()
