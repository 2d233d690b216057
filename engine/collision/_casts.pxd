cimport cython
from engine.collision._world cimport Body, World
from engine.collision.geometry cimport gjk, shapes, tree as boxes
from engine.collision.geometry.shapes cimport Shape
from engine.math.c_types cimport quad_t, vec_t
from engine.math.kernels cimport vec

cpdef tuple corners_of(World world, Body body)
@cython.locals(piece=Shape, index=int, x=double, y=double, z=double, fraction=double, best=double, near=double,
               far=double, start=double, end=double, stride=double)
cdef quad_t _sweep(Shape ball, vec_t origin, vec_t direction, double radius, double limit, Shape shape) except *
@cython.locals(body=Body, ball=Shape, first=object)
cpdef cast_ball(World world, vec_t origin, vec_t direction, double radius, double limit, long long mask, bint triggers)
