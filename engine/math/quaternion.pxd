# The .py sets binding=False: plain built-in methods are about a tenth quicker to call.
cimport cython
from libc cimport math
from engine.internal cimport checks
from engine.math.kernels cimport affine, euler as euler_kernels, quat, vec
from engine.math cimport read
from engine.math cimport vector3 as vectors
from engine.math.c_types cimport affine_t, quad_t
from engine.math._value cimport Value
from engine.math.vector3 cimport Vector3

@cython.collection_type("sequence")
cdef class Quaternion(Value):
    @staticmethod
    @cython.locals(q=Quaternion)
    cdef Quaternion _of(quad_t xyzw)
    cdef quad_t _read(self, value) except *
    cdef quad_t _unit(self) except *
    cdef quad_t _invertible(self, what) except *
    @cython.locals(same=Quaternion, v=Vector3)
    cdef _times(self, other)

@cython.locals(own=Quaternion)
cdef inline quad_t as_rotation(value, what) except *
cdef Quaternion _from_columns(affine_t columns)
cdef Quaternion _look(forward, up)
cdef Quaternion _exp(quad_t q)
cdef double _any_fraction(t) except? -1.0
cdef Quaternion _nlerp(a, b, double t)
