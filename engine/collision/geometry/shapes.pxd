cimport cython
from libc cimport math
from engine.collision.geometry cimport tree as boxes
from engine.collision.geometry.triangles cimport TriangleTree
from engine.math.kernels cimport affine, vec
from engine.math.c_types cimport affine_t, quad_t, vec_t

cdef class Shape:
    cdef vec_t low, high
    cdef double margin
    cdef vec_t support(self, vec_t direction) noexcept
    cdef vec_t face_normal(self, int index) noexcept
    cdef quad_t raycast(self, vec_t origin, vec_t direction) except *
    cdef list pieces(self, vec_t low, vec_t high)
    cdef void place(self, affine_t m) noexcept

cdef class Rounded(Shape):
    cdef vec_t extents
    cdef double radius, _stretched_radius
    cdef affine_t m
    cdef vec_t support(self, vec_t direction) noexcept
    cdef vec_t face_normal(self, int index) noexcept
    cdef quad_t raycast(self, vec_t origin, vec_t direction) except *
    cdef void place(self, affine_t m) noexcept

cdef class Triangle(Shape):
    cdef vec_t a, b, c
    cdef vec_t support(self, vec_t direction) noexcept
    cdef vec_t face_normal(self, int index) noexcept

cdef class Soup(Shape):
    cdef TriangleTree triangles
    cdef affine_t m
    cdef quad_t raycast(self, vec_t origin, vec_t direction) except *
    cdef list pieces(self, vec_t low, vec_t high)
    cdef void place(self, affine_t m) noexcept

cpdef Rounded rounded(vec_t extents, double radius)
cdef Rounded capsule_between(vec_t start, vec_t end, double radius)
cdef Triangle _triangle(vec_t a, vec_t b, vec_t c)
cpdef Soup soup(TriangleTree triangles)
cdef vec_t _reach(affine_t m, vec_t extents) noexcept
cdef affine_t _thickened(affine_t m) noexcept
cdef quad_t _hit(double distance, vec_t normal) noexcept
cdef quad_t _miss() noexcept
cdef quad_t _ray_box(vec_t origin, vec_t direction, vec_t extents) noexcept
cdef double _ray_ball(vec_t origin, vec_t direction, double radius) noexcept
cdef quad_t _ray_capsule(vec_t origin, vec_t direction, double half, double radius) noexcept
