"""Peak memory in loading STL, PLY and OBJ files of 4 million triangles, the limit. Linux only.

The surface is rough, so that few corners share a normal, and with it a vertex: that costs the most.
"""

import struct
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

SIDE = 1415
LOAD = "import engine, sys; engine.load_model(sys.argv[1]); print(open('/proc/self/status').read())"


def write_stl(file, vertices, faces):
    rows = np.zeros(len(faces), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("color", "<u2")])
    rows["corners"], rows["color"] = vertices[faces], 0x8123
    file.write_bytes(bytes(80) + struct.pack("<I", len(faces)) + rows.tobytes())


def write_ply(file, vertices, faces):
    rows = np.zeros(len(faces), [("n", "u1"), ("corners", "<i4", 3), ("m", "u1"), ("uvs", "<f4", 6), ("rgb", "u1", 3)])
    rows["n"], rows["corners"], rows["m"], rows["rgb"] = 3, faces, 6, 99
    rows["uvs"] = np.random.default_rng(0).random((len(faces), 6))
    header = ["ply", "format binary_little_endian 1.0", f"element vertex {len(vertices)}"]
    header += [*(f"property float {axis}" for axis in "xyz"), f"element face {len(faces)}"]
    header += ["property list uchar int vertex_indices", "property list uchar float texcoord"]
    header += [*(f"property uchar {name}" for name in ("red", "green", "blue")), "end_header\n"]
    file.write_bytes("\n".join(header).encode() + vertices.tobytes() + rows.tobytes())


def write_obj(file, vertices, faces):
    tables = {"v %g %g %.3f 1 .5 0\n": vertices, "vt %.4f %.4f\n": vertices[:, :2] / SIDE}
    tables["f %d/%d %d/%d %d/%d\n"] = (faces + 1).repeat(2, axis=1)
    with file.open("w") as stream:
        for line, table in tables.items():
            for rows in np.array_split(table, 20):
                stream.write(line * len(rows) % tuple(rows.ravel().tolist()))


def main():
    heights = 3 * np.random.default_rng(0).random(SIDE * SIDE)
    vertices = np.column_stack([np.mgrid[:SIDE, :SIDE].reshape(2, -1).T, heights]).astype("<f4")
    cells = (np.arange(SIDE - 1)[:, None] * SIDE + np.arange(SIDE - 1)).reshape(-1, 1)
    faces = np.vstack([cells + np.array(half) for half in ((0, 1, SIDE), (1, SIDE + 1, SIDE))])
    for suffix, write in {"stl": write_stl, "ply": write_ply, "obj": write_obj}.items():
        with tempfile.TemporaryDirectory() as folder:
            write(file := Path(folder, f"rough.{suffix}"), vertices, faces)
            status = subprocess.check_output([sys.executable, "-c", LOAD, file], text=True)
        peak = int(status.partition("VmHWM:")[2].split()[0]) / 2**20
        print(f"{suffix.upper()}, {len(faces):,} triangles: {peak:.1f} GiB", flush=True)


if __name__ == "__main__":
    main()
