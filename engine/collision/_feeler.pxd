cimport cython
from engine.collision._world cimport Body, World
from engine.collision.geometry cimport gjk
from engine.collision.geometry.shapes cimport Shape
from engine.math cimport read
from engine.math.c_types cimport quad_t, vec_t
from engine.math.kernels cimport vec
from engine.math.vector3 cimport Vector3

cdef class Feeler:
    cdef readonly double radius
    cdef readonly object foot
    cdef readonly dict pinned
    cdef World _world
    cdef Body _body
    cdef double _skin
    cdef long long _mask
    @cython.locals(body=Body)
    cdef list _pieces(self, vec_t start, vec_t end, double reach)
    cdef quad_t _gap(self, vec_t shift, Shape piece, collider) except *
    @cython.locals(body=Body)
    cpdef list neighbours(self, double reach)
    @cython.locals(piece=Shape)
    cpdef list touching(self, shift, double reach)
    @cython.locals(piece=Shape, x=double, y=double, z=double, distance=double, fraction=double, earliest=double)
    cpdef tuple sweep(self, shift, motion, only=*, ignored=*)
