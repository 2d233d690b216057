cimport cython
from libc cimport math
from engine.math.c_types cimport affine_t, quad_t
from engine.math.kernels cimport affine, vec
from engine.transform.node cimport Node

cdef void write_matrix(float[:, ::1] rows, Py_ssize_t i, affine_t m) noexcept

cdef class Skin:
    cdef object mesh
    cdef bint mirrored
    cdef Node _node
    cdef tuple _bones
    cdef list _used
    cdef Py_ssize_t _main
    cdef const double[:, :, ::1] _bind_poses
    cdef const int[::1] _parents
    cdef const double[::1] _sizes
    cdef double[::1] _chain
    @cython.locals(i=Py_ssize_t, above=Py_ssize_t, bone=Node, radius=double, far=double, scale=double)
    cdef quad_t bound(self, double slack) except *
    @cython.locals(j=Py_ssize_t, bone=Node, bind=affine_t)
    cdef write(self, float[:, ::1] rows, Py_ssize_t first)
