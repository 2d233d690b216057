"""What the tests of model files share."""

import json
import shutil
import subprocess

import numpy as np
from helpers import ROOT, need

from engine import MeshRenderer

UNFLIP = np.array([-1.0, 1, 1])


def validator_errors(*files):
    need(shutil.which("node") and (ROOT / "node_modules/gltf-validator").exists(), "needs Node.js and `npm install`")
    command = ["node", ROOT / "tests/formats/gltf/validate.js", *files]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def renderers(model):
    return model.get_components_in_children(MeshRenderer, include_inactive=True)


def only(model):
    (renderer,) = renderers(model)
    return renderer


def triangles(model):
    """(N, 3, 3), in the file's own axes and winding."""
    drawn = [each for each in renderers(model) if each.mesh.topology == "triangles"]
    return np.concatenate([each.world_vertices()[each.mesh.indices[:, ::-1]] for each in drawn]) * UNFLIP


def areas(corners):
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2


def volume(corners):
    return np.linalg.det(corners).sum() / 6
