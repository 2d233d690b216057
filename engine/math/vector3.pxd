# The .py sets binding=False: plain built-in methods are about a tenth quicker to call.
cimport cython
from libc cimport math
from engine.internal cimport checks
from engine.math cimport read
from engine.math.kernels cimport vec
from engine.math.c_types cimport quad_t, vec_t
from engine.math._vector cimport Vector

cdef class Vector3(Vector):
    @staticmethod
    @cython.locals(v=Vector3)
    cdef Vector3 _of(vec_t xyz)
    cdef int _size(self) noexcept
    cdef quad_t _read(self, value) except *
    cdef Vector _with(self, quad_t lanes)

@cython.locals(own=Vector3)
cdef inline vec_t as_vector(value) except *
@cython.locals(own=Vector3)
cdef inline vec_t as_finite_vector(value, what) except *
cdef vec_t _slerp(vec_t a, vec_t b, double t) except *
