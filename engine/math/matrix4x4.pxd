cimport cython
from libc cimport math
from engine.internal cimport checks
from engine.math.kernels cimport affine, quat, vec
from engine.math cimport read
from engine.math.c_types cimport affine_t, columns_t, quad_t
from engine.math.quaternion cimport Quaternion
from engine.math.vector3 cimport Vector3

@cython.freelist(16)
cdef class Matrix4x4:
    cdef columns_t _columns
    @staticmethod
    @cython.locals(m=Matrix4x4)
    cdef Matrix4x4 _of(columns_t columns)
    @staticmethod
    cdef Matrix4x4 _of_affine(affine_t m)
    cdef affine_t _affine(self) noexcept
    cdef affine_t _finite_affine(self) except *
    @cython.locals(same=Matrix4x4)
    cdef _times(self, other)
    cdef tuple _flat(self)

cdef quad_t _apply(columns_t m, quad_t v) noexcept
cdef Matrix4x4 _read_matrix(value)
