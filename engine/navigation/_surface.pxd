cimport cython
from libc cimport math

cdef double CLEAR
cdef int GROUP

cdef class Spot:
    cdef readonly double x, y, z
    cdef int floor

@cython.final
cdef class Corner(Spot):
    cdef list seen
    cdef long long search
    cdef int previous

cdef Spot spot_at(double x, double y, double z, int floor)
cdef double distance(Spot a, Spot b) noexcept

@cython.final
cdef class Surface:
    cdef readonly int count
    cdef readonly object sides
    cdef double _height, _hit_x, _hit_z
    cdef long long _searches
    cdef int _hit
    cdef list _corners
    cdef double[:, ::1] _middles, _edges, _sides, _planes, _boxes, _groups, _turns
    cdef int[::1] _first_edge, _first_side, _neighbours, _islands
    @cython.locals(first=int, floor=int, side=int)
    cdef _find_islands(self)
    cdef _add_corner(self, int index, int home)
    cpdef int island(self, Spot spot)
    cdef double _level(self, int floor, double x, double z) noexcept
    @cython.locals(edge=int, outside=bint, least=double, best_x=double, best_z=double, ax=double, az=double, dx=double,
                   dz=double, share=double, squared=double)
    cdef void _settle(self, Spot spot, int floor, double x, double z) noexcept
    cdef double _cost(self, double dx, double above, double dz) noexcept
    cdef double _group_cost(self, int row, double x, double y, double z) noexcept
    cdef double _floor_cost(self, int row, double x, double y, double z) noexcept
    @cython.locals(groups=int, group=int, likeliest=int, turn=int, floor=int, best=int, least=double, wanted=bint)
    cpdef Spot nearest(self, double x, double y, double z, int island)
    @cython.locals(_=int, side=int, way_out=int, least=double, share=double, right=double, left=double, miss=double)
    cdef int _trace(self, int floor, double x, double z, double to_x, double to_z, list bends) except -1
    cdef _note_bend(self, list bends, int floor, int beyond, double x, double z, double dx, double dz)
    cdef bint sees(self, Spot start, Spot end) except -1
    @cython.locals(_=int, x=double, z=double, to_x=double, to_z=double, along_x=double, along_z=double, rest=double,
                   length=double)
    cdef slide(self, Spot spot, double dx, double dz)
    @cython.locals(end=Spot)
    cpdef list points(self, Spot start, list route)
    cdef bint _grazes(self, int corner, double x, double z) noexcept
    @cython.locals(corner=Corner, other=int, grazes=bint)
    cdef list _seen_from(self, int index)
    @cython.locals(corner=Corner, ahead=Corner, index=int, previous=int, other=int, last=int, walked=double,
                   further=double, least=double)
    cpdef list route(self, Spot start, Spot goal)
