cimport cython
from libc cimport math
from engine.math cimport _read as read, _vec as vec
from engine.math._ctypes cimport quad_t
from engine.math._vector cimport Vector

cdef class Vector2(Vector):
    cdef int _size(self) noexcept
    @cython.locals(v=Vector2)
    cdef Vector _with(self, quad_t lanes)
