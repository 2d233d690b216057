cimport cython
from libc cimport math
from engine.math.kernels cimport affine, quat, vec
from engine.math.c_types cimport affine_t, quad_t, vec_t
from engine.math.matrix4x4 cimport Matrix4x4
from engine.transform.node cimport Node

@cython.locals(matrix=Matrix4x4)
cdef affine_t _read_affine(Node node, value, what) except *
cdef vec_t _signs(vec_t scale) noexcept
cdef quad_t _rotation_with(affine_t m, vec_t signs, quad_t present) noexcept
cdef quad_t _rotation_in(affine_t m, Node node) except *
cdef double _shear(affine_t m) noexcept
cdef int _hold(Node node, affine_t m, what) except -1
cdef int set_local(Node node, value) except -1
cdef bint _is_flattened(Node node) except -1
cdef int set_world(Node node, value) except -1
@cython.locals(depth=Py_ssize_t)
cdef Py_ssize_t _depth(Node node) except -1
cdef affine_t between(Node node, Node other) except *
