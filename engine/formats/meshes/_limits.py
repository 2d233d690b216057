"""What a mesh file may cost."""

from engine.formats.errors import ModelError

MAX_FILE_BYTES = 2**29
MAX_MTL_BYTES = 2**24  # all of a model's together
MAX_MTL_FILES = 1000
MAX_LINE_LENGTH = 2**20
MAX_VERTICES = 10_000_000  # and as many normals, and texture coordinates
MAX_CORNERS = 12_000_000  # of all triangles, lines and points
MAX_PLY_NUMBERS = 100_000_000
MAX_PARTS = 100_000
MAX_IMAGE_SIDE = 16384
MAX_PIXELS = 2**28  # of all images
MAX_CLIPPING_STEPS = 50_000_000  # in cutting up concave faces


def check(amount: int, limit: int, unit: str) -> None:
    if amount > limit:
        raise ModelError(f"it is past the limit of {limit:,} {unit}")
