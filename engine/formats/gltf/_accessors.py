"""Accessors as NumPy arrays."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.formats.gltf._conventions import COMPONENT_TYPES, WIDTHS
from engine.formats.gltf._schema import item
from engine.formats.gltf._source import Budget, Source
from engine.formats.gltf.errors import GltfError
from engine.math.types import Floats

MAX_NUMBERS = 500_000_000  # counted at each use, so sharing one accessor many times is no way round
MAX_UNBACKED_ROWS = 30_000_000  # in all; an accessor with no bufferView costs the file nothing, however long


class Accessors:
    def __init__(self, source: Source) -> None:
        self._source = source
        self.numbers = Budget(MAX_NUMBERS, "numbers")
        # What the file declares is added up first, so that an outsize one fails before any of it is read.
        declared, unbacked = Budget(MAX_NUMBERS, "numbers"), Budget(MAX_UNBACKED_ROWS, "elements with no data")
        for accessor in source.document.accessors:
            declared.spend(accessor.count * WIDTHS.get(accessor.type, 1))
            unbacked.spend(accessor.count if accessor.buffer_view is None else 0)

    def count(self, index: int) -> int:
        return item(self._source.document.accessors, index, "accessor").count

    def read(self, index: int, *types: str, rows: int | None = None) -> Floats:
        """(count, width) doubles. The accessor must be of one of these types, and have `rows` if given."""
        accessor = item(self._source.document.accessors, index, "accessor")
        if accessor.type not in types:
            raise GltfError(f"accessor {index} is {accessor.type!r} where {' or '.join(types)} is needed")
        if rows not in (None, accessor.count):
            raise GltfError(f"accessor {index} has {accessor.count:,} elements where {rows:,} are needed")
        dtype, shape = np.dtype(COMPONENT_TYPES[accessor.component_type]), (accessor.count, WIDTHS[accessor.type])
        self.numbers.spend(shape[0] * shape[1])
        if accessor.buffer_view is not None:
            values = self._strided(index, accessor.buffer_view, accessor.byte_offset, dtype, shape)
        else:
            values = np.zeros(shape, dtype)

        if accessor.sparse is not None:
            count, where, what = accessor.sparse.count, accessor.sparse.indices, accessor.sparse.values
            self.numbers.spend(count * shape[1])
            place_type = np.dtype(COMPONENT_TYPES[where.component_type])
            places = self._strided(index, where.buffer_view, where.byte_offset, place_type, (count, 1))[:, 0]
            if places.max() >= accessor.count:
                raise GltfError(f"accessor {index}: sparse index {places.max()} is out of range")
            values = values.copy()
            values[places] = self._strided(index, what.buffer_view, what.byte_offset, dtype, (count, shape[1]))

        if not np.isfinite(values).all():
            raise GltfError(f"accessor {index} holds NaN or infinity")
        result = values.astype(np.float64)
        if accessor.normalized and dtype.kind != "f":
            return np.maximum(result / np.iinfo(dtype).max, -1)
        return result

    def _strided(
        self, accessor: int, view: int, offset: int, dtype: np.dtype[Any], shape: tuple[int, int]
    ) -> NDArray[Any]:
        data, size = self._source.view(view), shape[1] * dtype.itemsize
        stride = self._source.document.buffer_views[view].byte_stride or size
        if stride < size or offset + stride * (shape[0] - 1) + size > len(data):
            raise GltfError(
                f"accessor {accessor} reaches past the end of bufferView {view}, or its stride is too short"
            )
        return np.ndarray(shape, dtype, data, offset, (stride, dtype.itemsize))
