cimport cython
from libc cimport math
from engine.collision.geometry cimport tree as boxes
from engine.collision.geometry.shapes cimport Shape
from engine.math.kernels cimport vec
from engine.math.c_types cimport quad_t, vec_t

# The closest point, the corners that it lies between, and their number.
ctypedef (vec_t, vec_t, vec_t, vec_t, int) simplex_t

cdef simplex_t _nearer(simplex_t a, simplex_t b) noexcept
cdef simplex_t _on_segment(vec_t a, vec_t b) noexcept
cdef simplex_t _on_triangle(vec_t a, vec_t b, vec_t c) noexcept
cdef double _volume(vec_t a, vec_t b, vec_t c) noexcept
cdef simplex_t _on_tetrahedron(vec_t a, vec_t b, vec_t c, vec_t d) noexcept
cdef vec_t _support(Shape a, vec_t shift, Shape b, vec_t direction) noexcept
cdef vec_t _between_cores(Shape a, vec_t shift, Shape b) noexcept
cdef double clearance(Shape a, vec_t shift, Shape b, vec_t way) noexcept
cdef quad_t gap(Shape a, vec_t shift, Shape b) noexcept
@cython.locals(mine=Shape, theirs=Shape)
cdef bint overlap(Shape a, Shape b) except -1
cdef quad_t sweep(Shape a, vec_t shift, vec_t motion, Shape b, double skin) noexcept
