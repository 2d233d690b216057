cimport cython
from libc cimport math
from engine.internal cimport checks
from engine.math cimport read
from engine.math.kernels cimport vec
from engine.math.c_types cimport quad_t
from engine.math._vector cimport Vector

cdef class Vector2(Vector):
    cdef int _size(self) noexcept
    @cython.locals(v=Vector2)
    cdef Vector _with(self, quad_t lanes)
