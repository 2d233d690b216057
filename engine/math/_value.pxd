cimport cython
from libc cimport math
from engine.math.kernels cimport quat
from engine.math.c_types cimport quad_t

@cython.freelist(64)
cdef class Value:
    cdef quad_t _lanes
    cdef int _size(self) noexcept
    cdef quad_t _read(self, value) except *

    cdef tuple _components(self)
