cimport cython
from libc cimport math
from engine.math.c_types cimport affine_t, quad_t, vec_t
from engine.math.kernels cimport affine, quat, vec
from engine.transform.node cimport Node

cdef class Link:
    cdef affine_t frame, world
    cdef quad_t turn
    cdef vec_t axis, spin_axis, angular, linear
    cdef double low, high, angle, kept, earlier, drift
    cdef bint held

cdef class Linkage:
    cdef list links
    cdef vec_t tip, point, position, miss, twist
    cdef quad_t tip_turn, goal, rotation
    cdef readonly double reach
    cdef double unit
    cdef bint matches
    cdef double[::1] _system

    @cython.locals(node=Node, link=Link, frame=affine_t, turn=quad_t, signs=vec_t, rest=quad_t, axis=vec_t, span=affine_t)
    cdef _measure(self, Node base, list path, dict joints)
    @cython.locals(link=Link, world=affine_t, turn=quad_t, point=vec_t, index=cython.Py_ssize_t)
    cdef double _pose(self) except? -1
    @cython.locals(link=Link, a=vec_t, b=vec_t, row=cython.int, column=cython.int, amount=cython.double, most=cython.double)
    cdef double _step(self, double damping) except? -1
    @cython.locals(link=Link)
    cdef _take_back(self)
    @cython.locals(link=Link, most=cython.double, trial=cython.double)
    cdef double _coast(self, double error) except? -1
    @cython.locals(link=Link, error=cython.double, trial=cython.double, damping=cython.double, slow=cython.int)
    cpdef double descend(self, int iterations, double enough, double patience) except? -1
    @cython.locals(link=Link)
    cpdef list columns(self)
    @cython.locals(link=Link)
    cpdef list get_angles(self)
    @cython.locals(link=Link)
    cpdef set_angles(self, list angles)

cdef vec_t _ONE, _ZERO
cdef double _LONGEST_STEP
cdef quad_t _mirrored(quad_t q, vec_t signs) noexcept
cdef double _part(vec_t a, vec_t b, int index) noexcept
@cython.locals(row=cython.int, column=cython.int, pivot=cython.int, factor=cython.double)
cdef void _solve(double[::1] system) noexcept
