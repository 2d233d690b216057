"""What a bone's name says: its side, and its part of the body."""

import re
import unicodedata
from collections import Counter
from typing import NamedTuple

# A part is what a word means by itself. Whether a "leg" is a thigh or a shin depends on the bones around it.
_SYNONYMS = {
    "hip": "hip hips pelvis hipjoint",
    "spine": "spine back lowerback upperback abdomen waist belly torso chest upperchest thorax ribs ribcage body "
    "upperbody lowerspine upperspine lowertorso uppertorso stomach",
    "neck": "neck lowerneck upperneck",
    "head": "head",
    "clavicle": "clavicle collar collarbone scapula clav",
    "shoulder": "shoulder shldr",
    "upper arm": "upperarm uparm armupper humerus bicep",
    "arm": "arm",
    "forearm": "forearm lowerarm lowarm armlower radius",
    "elbow": "elbow",
    "wrist": "wrist",
    "hand": "hand fist",
    "palm": "palm",
    "thigh": "thigh upleg upperleg legupper femur",
    "leg": "leg",
    "shin": "shin calf lowerleg lowleg leglower knee tibia",
    "foot": "foot ankle",
    "toe": "toe toes toebase ball",
    "thumb": "thumb",
    "index": "index pointer",
    "middle": "middle mid",
    "ring": "ring",
    "pinky": "pinky pinkie little",
}
_PARTS = {word: part for part, words in _SYNONYMS.items() for word in words.split()}
FINGERS = ("thumb", "index", "middle", "ring", "pinky")
_SIDES = {"l": "left", "left": "left", "lf": "left", "lft": "left", "r": "right", "right": "right", "rt": "right"}
_FILLER = {"bone", "joint", "jnt", "jt", "j", "bind", "bn", "def", "skin", "fk", "m", "c", "x", "bend", "stretch"}
_DETAIL = {"upper", "lower", "base", "mid", "middle", "finger", "proximal", "intermediate", "medial", "distal"}
_HELPERS = {"ik", "pole", "target", "ctrl", "control", "mch", "twist", "roll", "tweak", "share", "meta", "carpal"}
_TIPS = {"end", "nub", "tip", "site", "top", "leaf"}
_WRAPPERS = {"root", "rootnode", "rootjoint", "armature", "rig", "scene", "skeleton", "reference", "model", ""}
_LONGEST = 200  # letters of a name that are read


class Label(NamedTuple):
    side: str  # "left", "right" or ""
    words: tuple[str, ...]  # without the side, or a prefix that the whole rig has
    part: str | None

    @property
    def key(self) -> tuple[str, str]:
        return self.side, "".join(self.words)

    @property
    def is_tip(self) -> bool:
        """Whether it only marks where its parent ends."""
        return not _TIPS.isdisjoint(self.words[-2:])

    @property
    def is_wrapper(self) -> bool:
        """Whether it is one of the names that exporters put above any rig."""
        return "".join(word for word in self.words if not word.isdigit()) in _WRAPPERS


def _words(name: str) -> list[str]:
    name = re.split(r"[:|]", unicodedata.normalize("NFKC", name[-_LONGEST:]).rstrip(":|"))[-1]
    name = re.sub(r"(?i)^mixamorig\d*(?=.)", "", name)
    name = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", name)
    words = []
    for word in re.findall(r"\d+|[^\W\d_]+", name.casefold()):
        words += _unglued(word)
    return words


def _unglued(word: str) -> list[str]:
    """A name all in one case, such as "leftforearm" or "lfemur", does not show where its side ends."""
    if word in _PARTS or word in _SIDES:
        return [word]
    for side in ("left", "right", "l", "r"):
        after, before = word.removeprefix(side), word.removesuffix(side)
        if after != word and (after in _PARTS or len(side) > 1):
            return [side, *_unglued(after)]
        if before != word and before in _PARTS:
            return [before, side]
    return ["hand", word[4:]] if word.startswith("hand") and word[4:] in FINGERS else [word]


def _part(words: list[str]) -> str | None:
    """The longest known run of words at the end of a name, once numbers and filler are dropped."""
    if not _HELPERS.isdisjoint(words):
        return None
    if len(words) > 1 and words[-2] == "finger" and words[-1].isdigit() and not set(words) & set(FINGERS):
        return FINGERS[int(words[-1][0])] if words[-1][0] in "01234" else None  # Biped's Finger0, Finger01, Finger1
    letters = [word for word in words if not word.isdigit() and word not in _FILLER]
    if letters[-2:] == ["thumb", "metacarpal"]:  # VRM's first joint; other fingers' metacarpals are in the palm
        return "thumb"
    while letters:
        runs = ("".join(letters[start:]) for start in range(len(letters)))
        part = next((_PARTS[run] for run in runs if run in _PARTS), None)
        if part is not None and not (part == "middle" and letters[-2:-1] and letters[-2] in (*FINGERS, "spine")):
            return part
        if letters.pop() not in _DETAIL:
            break
    return None


def _trim_shared(names: list[list[str]], end: int) -> None:
    """Drops the words that most names begin with (`end` 0) or end with (-1), as in "Bip01 Head"."""
    while True:
        counts = Counter(words[end] for words in names if sum(not word.isdigit() for word in words) > 1 or _led(words))
        if not counts:
            return
        word, count = counts.most_common(1)[0]
        if count < max(2, 0.55 * len(names)) or word in _PARTS or word in _SIDES or (end and word.isdigit()):
            return
        for words in names:
            if words[end:][:1] == [word] and (sum(not each.isdigit() for each in words) > 1 or _led(words)):
                del words[end]


def _led(words: list[str]) -> bool:
    """Whether it is a name that a prefix's number still leads."""
    return len(words) > 1 and words[0].isdigit() and not words[-1].isdigit()


def labels(names: list[str]) -> list[Label]:
    """For all of one rig's names, since a prefix is known by how many have it."""
    split = [_words(name) for name in names]
    _trim_shared(split, 0)
    _trim_shared(split, -1)
    found = []
    for words in split:
        side = next((_SIDES[word] for word in reversed(words) if word in _SIDES), "")
        rest = [word for word in words if word not in _SIDES]
        plain = tuple(word.lstrip("0") or "0" if word.isdigit() else word for word in rest)
        found.append(Label(side, plain, _part(rest)))
    return found
