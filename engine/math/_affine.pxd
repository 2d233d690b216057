from libc cimport math
from engine.math cimport _quat as quat, _vec as vec
from engine.math._ctypes cimport affine_t, quad_t, vec_t

cdef vec_t _combine(affine_t m, vec_t v, double weight) noexcept
cdef affine_t trs(vec_t position, quad_t rotation, vec_t scale) noexcept
cdef vec_t vector(affine_t m, vec_t v) noexcept
cdef vec_t point(affine_t m, vec_t p) noexcept
cdef vec_t transposed_vector(affine_t m, vec_t v) noexcept
cdef affine_t multiply(affine_t a, affine_t b) noexcept
cdef double determinant(affine_t m) noexcept
cdef bint is_finite(affine_t m) noexcept
cdef double volume_ratio(affine_t m) noexcept
cdef affine_t inverse(affine_t m) noexcept
cdef double reciprocal(double value) noexcept
cdef affine_t inverse_trs(vec_t position, quad_t rotation, vec_t scale) noexcept
cdef double largest_stretch(affine_t m) noexcept
cdef double skew(affine_t m) noexcept
cdef bint is_rotation(affine_t m, double tolerance) noexcept
cdef quad_t rotation_of(affine_t m) noexcept
cdef vec_t scale_along(affine_t m, quad_t rotation) noexcept
