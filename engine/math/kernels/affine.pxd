from libc cimport math
from engine.math.kernels cimport quat, vec
from engine.math.c_types cimport affine_t, quad_t, vec_t

cdef inline vec_t _combine(affine_t m, vec_t v, double weight) noexcept
cdef inline affine_t trs(vec_t position, quad_t rotation, vec_t scale) noexcept
cdef inline vec_t vector(affine_t m, vec_t v) noexcept
cdef inline vec_t point(affine_t m, vec_t p) noexcept
cdef inline vec_t transposed_vector(affine_t m, vec_t v) noexcept
cdef inline affine_t multiply(affine_t a, affine_t b) noexcept
cdef inline double determinant(affine_t m) noexcept
cdef inline bint is_finite(affine_t m) noexcept
cdef inline double volume_ratio(affine_t m) noexcept
cdef inline affine_t inverse(affine_t m) noexcept
cdef inline double reciprocal(double value) noexcept
cdef inline affine_t inverse_trs(vec_t position, quad_t rotation, vec_t scale) noexcept
cdef inline double largest_stretch(affine_t m) noexcept
cdef inline double skew(affine_t m) noexcept
cdef inline bint is_rotation(affine_t m, double tolerance) noexcept
cdef inline quad_t rotation_of(affine_t m) noexcept
cdef inline vec_t scale_along(affine_t m, quad_t rotation) noexcept
