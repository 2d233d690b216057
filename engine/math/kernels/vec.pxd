from libc cimport math
from engine.math.c_types cimport vec_t

cdef inline double clamp(double value, double low, double high) noexcept
cdef inline double radians(double angle) noexcept
cdef inline double degrees(double angle) noexcept
cdef inline vec_t of(double x, double y, double z) noexcept
cdef inline bint is_finite(vec_t v) noexcept
cdef inline vec_t add(vec_t a, vec_t b) noexcept
cdef inline vec_t sub(vec_t a, vec_t b) noexcept
cdef inline vec_t times(vec_t v, double factor) noexcept
cdef inline vec_t add_times(vec_t a, vec_t b, double factor) noexcept
cdef inline double dot(vec_t a, vec_t b) noexcept
cdef inline vec_t cross(vec_t a, vec_t b) noexcept
cdef inline double length(vec_t v) noexcept
cdef inline bint is_zero(vec_t v) noexcept
cdef inline vec_t unit(vec_t v) noexcept
cdef inline vec_t reject(vec_t v, vec_t direction) noexcept
cdef inline vec_t perpendicular(vec_t direction) noexcept
cdef inline vec_t turning_axis(vec_t start, vec_t end) noexcept
cdef inline double angle_between(vec_t a, vec_t b) noexcept
cdef inline vec_t turn(vec_t start, vec_t end, double angle) noexcept
cdef inline vec_t minimum(vec_t a, vec_t b) noexcept
cdef inline vec_t maximum(vec_t a, vec_t b) noexcept
