cimport cython
from engine.math.c_types cimport quad_t
from engine.math._vector cimport Vector

cdef class Vector4(Vector):
    @cython.locals(v=Vector4)
    cdef Vector _with(self, quad_t lanes)
