cimport cython
from libc cimport math
from engine.navigation cimport _surface as surfaces
from engine.navigation._surface cimport Spot, Surface

cdef double LONGEST_STEP, FORESIGHT, PATIENCE, THERE

cdef double _length(double x, double z) noexcept

@cython.final
cdef class Walker:
    cdef readonly object node
    cdef public object controller
    cdef readonly Surface surface
    cdef readonly Spot spot
    cdef readonly list route
    cdef public double speed, acceleration, turn_speed, stopping_distance, radius, height, lift, misplaced
    cdef public bint is_lost
    cdef readonly bint arrived, reaches
    cdef bint has_goal, goal_moved
    cdef readonly double remaining, vx, vy, vz
    cdef double goal_x, goal_y, goal_z, drift, wish_x, wish_z, push_x, push_z, lag_x, lag_z, from_x, from_z
    cdef double left_x, left_y, left_z, reach
    cdef double held_up, stalled, least_remaining, claim, claim_lasts, backs_off, back_x, back_z, settled, at_peace
    cpdef aim(self, double x, double y, double z)
    @cython.locals(x=double, y=double, z=double)
    cpdef catch_up(self, Surface surface)
    cdef _place(self, Surface surface, double x, double y, double z)
    @cython.locals(last_turn=Spot)
    cdef _plan(self)
    @cython.locals(last=Spot, ahead=Spot, index=Py_ssize_t)
    cdef _measure(self)
    @cython.locals(ahead=Spot, in_sight=bint, pace=double)
    cdef _choose_way(self, double dt)
    @cython.locals(is_slow=bint)
    cdef bint _count_delay(self, double dt) except -1
    @cython.locals(x=double, z=double, scale=double)
    cdef _advance(self, double dt)
    @cython.locals(x=double, z=double, scale=double)
    cdef _lose_blocked_speed(self, double dt)
    @cython.locals(scale=double)
    cdef _move_node(self, double dt)

@cython.locals(a=Walker, b=Walker, index=Py_ssize_t, other=Py_ssize_t, near=bint)
cdef list _neighbours(list walkers)
@cython.locals(lean=double, seconds=double)
cdef _veer(Walker a, Walker b)
@cython.locals(shares_goal=bint, is_taken=bint)
cdef _queue_behind(Walker a, Walker b)
@cython.locals(is_ahead=bint)
cdef _insist(Walker a, Walker b)
@cython.locals(x=double, z=double, apart=double, depth=double, share=double)
cdef bint _separate(Walker a, Walker b, double most) except -1
@cython.locals(a=Walker, b=Walker, index=Py_ssize_t, overlapped=bint, latest=double)
cdef _step(list walkers, double dt)
@cython.locals(a=Walker, parts=int)
cpdef list walk(list groups, double dt)
