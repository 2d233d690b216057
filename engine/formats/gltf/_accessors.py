"""Accessors as NumPy arrays."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.formats.gltf._conventions import COMPONENT_TYPES, WIDTHS
from engine.formats.gltf._limits import MAX_NUMBERS, Budget, check_accessors
from engine.formats.gltf._schema import item
from engine.formats.gltf._source import Source
from engine.formats.gltf.errors import GltfError
from engine.math.types import Floats


class Accessors:
    def __init__(self, source: Source) -> None:
        self._source = source
        self.numbers = Budget(MAX_NUMBERS, "numbers")
        check_accessors(each for index, each in enumerate(source.document.accessors) if index not in source.replaced)

    def count(self, index: int) -> int:
        return item(self._source.document.accessors, index, "accessor").count

    def read(self, index: int, *types: str, rows: int | None = None, only: Any = None, mend: str = "") -> Floats:
        """(count, width) doubles, or `only` some rows. It must be of one of these types, and have `rows` if given.

        With `mend`, which says what it holds, NaN and infinity are taken as 0.
        """
        accessor = item(self._source.document.accessors, index, "accessor")
        if accessor.type not in types:
            raise GltfError(f"accessor {index} is {accessor.type!r} where {' or '.join(types)} is needed")
        if rows not in (None, accessor.count):
            raise GltfError(f"accessor {index} has {accessor.count:,} elements where {rows:,} are needed")
        dtype, shape = np.dtype(COMPONENT_TYPES[accessor.component_type]), (accessor.count, WIDTHS[accessor.type])
        self.numbers.spend(shape[1] * (shape[0] if only is None or accessor.sparse is not None else len(only)))
        self._source.memory.borrow(shape[1] * (4 * shape[0] + 16 * (shape[0] if only is None else len(only))))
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

        values = values if only is None else values[only]
        if not np.isfinite(values).all():
            if not mend:
                raise GltfError(f"accessor {index} holds NaN or infinity")
            self._source.mended[f"{mend} that are NaN or infinite are taken as 0"] = None
            values = np.nan_to_num(values, nan=0, posinf=0, neginf=0)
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
