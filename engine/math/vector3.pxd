cimport cython
from libc cimport math
from engine.math cimport _read as read, _vec as vec
from engine.math._ctypes cimport quad_t, vec_t
from engine.math._vector cimport Vector

cdef class Vector3(Vector):
    @staticmethod
    @cython.locals(v=Vector3)
    cdef Vector3 _of(vec_t xyz)
    cdef int _size(self) noexcept
    cdef Vector _with(self, quad_t lanes)

@cython.locals(own=Vector3)
cdef vec_t _xyz(value) except *
cdef vec_t _slerp(vec_t a, vec_t b, double t) except *
