cimport cython
from libc cimport math
from engine.collision._world cimport Body, World
from engine.collision.geometry cimport gjk, shapes, tree as boxes
from engine.collision.geometry.shapes cimport Shape
from engine.math.c_types cimport affine_t, quad_t, vec_t
from engine.math.kernels cimport affine, vec

cpdef tuple corners_of(World world, Body body)
@cython.locals(piece=Shape, index=int, x=double, y=double, z=double, fraction=double, best=double, near=double,
               far=double, start=double, end=double, stride=double, met=object)
cdef _sweep(Shape moving, vec_t origin, vec_t direction, vec_t room, double skin, double limit, Shape shape)
@cython.locals(body=Body, first=object)
cdef _first(World world, Shape moving, vec_t origin, vec_t way, vec_t room, double skin, double limit, long long mask,
            bint triggers)
@cython.locals(ball=Shape)
cpdef cast_ball(World world, vec_t origin, vec_t direction, double radius, double limit, long long mask, bint triggers)
@cython.locals(part=Shape)
cdef double _gap_to_part(affine_t frame, low, high, Shape piece) except? -1
@cython.locals(low=list, high=list, leans=list)
cdef vec_t _touching(affine_t frame, vec_t extents, vec_t normal, Shape piece) except *
@cython.locals(moving=Shape, skin=double, inset=double, distance=double, normal=vec_t)
cpdef cast_rounded(World world, vec_t centre, quad_t turn, vec_t half, double radius, vec_t way, double limit,
                   long long mask, bint triggers)
