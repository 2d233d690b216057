from libc cimport math
from engine.math cimport _quat as quat, _vec as vec
from engine.math._ctypes cimport axes_t, quad_t, vec_t

cpdef axes_t parse_order(order) except *
cdef quad_t turn_about(int axis, double angle) noexcept
cdef double component(quad_t q, int axis) noexcept
cdef double wrap(double angle) noexcept
cdef quad_t compose(vec_t angles, axes_t axes, bint intrinsic) noexcept
cdef vec_t decompose(quad_t q, axes_t axes, bint intrinsic) noexcept
cdef quad_t from_unity(vec_t angles) noexcept
cdef double positive(double angle) noexcept
cdef vec_t to_unity(quad_t q) noexcept
