from libc cimport math
from engine.math.kernels cimport vec
from engine.math.c_types cimport quad_t, vec_t

cdef inline bint is_finite(quad_t q) noexcept
cdef inline quad_t times(quad_t q, double factor) noexcept
cdef inline quad_t divided(quad_t q, double divisor) noexcept
cdef inline quad_t add_times(quad_t a, quad_t b, double factor) noexcept
cdef inline double dot(quad_t a, quad_t b) noexcept
cdef inline double length(quad_t q) noexcept
cdef inline quad_t unit(quad_t q) noexcept
cdef inline quad_t lerp(quad_t a, quad_t b, double t) noexcept
cdef inline quad_t conjugate(quad_t q) noexcept
cdef inline quad_t multiply(quad_t a, quad_t b) noexcept
cdef inline vec_t rotate(quad_t q, vec_t v) noexcept
cdef inline quad_t nearest(quad_t q, quad_t reference) noexcept
cdef inline double angle_between(quad_t a, quad_t b) noexcept
cdef inline quad_t about(vec_t axis, double angle) noexcept
cdef inline quad_t from_rotation_vector(vec_t v) noexcept
cdef inline vec_t axis_of(quad_t q) noexcept
cdef inline double half_angle_of(quad_t q) noexcept
cdef inline vec_t to_rotation_vector(quad_t q) noexcept
cdef inline quad_t from_basis(vec_t x, vec_t y, vec_t z) noexcept
cdef inline quad_t from_to(vec_t start, vec_t end) noexcept
cdef inline quad_t look(vec_t forward, vec_t up) noexcept
cdef inline quad_t arc(quad_t a, quad_t b, double t) noexcept
cdef inline quad_t slerp(quad_t a, quad_t b, double t) noexcept
cdef inline quad_t squad(quad_t q0, quad_t q1, quad_t a0, quad_t a1, double t) noexcept
