from libc cimport math
from engine.math._ctypes cimport vec_t

cdef double clamp(double value, double low, double high) noexcept
cdef double radians(double angle) noexcept
cdef double degrees(double angle) noexcept
cdef vec_t of(double x, double y, double z) noexcept
cdef bint is_finite(vec_t v) noexcept
cdef vec_t add(vec_t a, vec_t b) noexcept
cdef vec_t sub(vec_t a, vec_t b) noexcept
cdef vec_t times(vec_t v, double factor) noexcept
cdef vec_t add_times(vec_t a, vec_t b, double factor) noexcept
cdef double dot(vec_t a, vec_t b) noexcept
cdef vec_t cross(vec_t a, vec_t b) noexcept
cdef double length(vec_t v) noexcept
cdef bint is_zero(vec_t v) noexcept
cdef vec_t unit(vec_t v) noexcept
cdef vec_t reject(vec_t v, vec_t direction) noexcept
cdef vec_t perpendicular(vec_t direction) noexcept
cdef vec_t turning_axis(vec_t start, vec_t end) noexcept
cdef double angle_between(vec_t a, vec_t b) noexcept
cdef vec_t turn(vec_t start, vec_t end, double angle) noexcept
cdef vec_t minimum(vec_t a, vec_t b) noexcept
cdef vec_t maximum(vec_t a, vec_t b) noexcept
