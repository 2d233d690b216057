cimport cython
from libc cimport math

cdef double ON_LINE, THINNEST_WALL
cdef list COMPASS

@cython.locals(x=double, z=double, last_x=double, last_z=double, before=double, beyond=double)
cdef list clip(list polygon, double a, double b, double c)
@cython.locals(x=double, z=double, first_x=double, first_z=double, last_x=double, last_z=double, twice_area=double,
               size=double)
cpdef bint is_sliver(list polygon, double width) except -1
@cython.locals(x=double, z=double, count=int)
cdef int _count_inside(list polygon, double a, double b, double c) except -1
@cython.locals(a=double, b=double, c=double)
cdef list overlap(list polygon, list hole)
@cython.locals(a=double, b=double, c=double)
cpdef list subtract(list polygons, list hole)
@cython.locals(x=double, z=double, ax=double, az=double, bx=double, bz=double)
cdef list _half_hull(list points)
@cython.locals(x=double, z=double, last_x=double, last_z=double)
cpdef list hull(list points)
@cython.locals(x=double, z=double, furthest=double)
cdef tuple _tangent(list polygon, double a, double b, double margin)
@cython.locals(x=double, z=double, last_x=double, last_z=double)
cpdef list sides(list polygon, double margin)
@cython.locals(a=double, b=double, ax=double, az=double, bx=double, bz=double)
cpdef list strip(start, end, double half_width, double overhang)
@cython.locals(a=double, b=double, c=double, x0=double, y0=double, z0=double, x1=double, y1=double, z1=double,
               x=double, y=double, z=double)
cpdef list footprint(list edges, plane, double low, double high)
@cython.locals(a=double, b=double, c=double)
cpdef list part_above(list polygon, own, plane, double low, double high)
@cython.locals(a=double, b=double, c=double, enter=double, leave=double)
cpdef bint crosses(double x0, double z0, double x1, double z1, list hole) except -1
