cimport cython
from libc cimport math
from engine.math.c_types cimport affine_t, quad_t, vec_t
from engine.math.kernels cimport affine, quat, vec
from engine.math.quaternion cimport Quaternion
from engine.math.vector3 cimport Vector3
from engine.scene.entity cimport Entity
from engine.transform.node cimport Node, Watcher

cdef class Tracking

cdef Py_ssize_t _HEADER

cdef bint _near(vec_t a, vec_t b, double share) noexcept
cdef vec_t _edited(vec_t old, vec_t seen, vec_t put) noexcept

cdef class Tracker(Watcher):
    cdef readonly object owner
    cdef Entity entity
    cdef notice(self, Tracking tracking, bint ours)

cdef class BodyTracker(Tracker):
    cdef public object native
    cdef public bint kinematic
    cdef vec_t _before, _now, _given, _seen
    cdef quad_t _turn_before, _turn_now, _turn_given, _turn_seen
    cdef _put(self, vec_t position, quad_t rotation)
    cdef notice(self, Tracking tracking, bint ours)

cdef class PartTracker(Tracker):
    cdef readonly object body
    cdef readonly int layer
    cdef vec_t _position
    cdef quad_t _rotation
    cdef affine_t _stretch
    @cython.locals(node=Node, change=int, body=object)
    cpdef int measure(self, Tracking tracking, bint keep) except -1
    cdef notice(self, Tracking tracking, bint ours)

cdef class Tracking:
    cdef readonly dict bodies, teleported, changed
    cdef readonly list moving
    cdef list _queue
    cdef double _share
    @cython.locals(body=BodyTracker)
    cpdef BodyTracker track_body(self, owner, Entity node)
    @cython.locals(part=PartTracker)
    cpdef PartTracker track_part(self, owner, Entity node)
    @cython.locals(tracker=Tracker)
    cpdef catch_up(self, bint ours)
    @cython.locals(body=BodyTracker, x=double, y=double, z=double, i=double, j=double, k=double, w=double,
                   moving=list, records=list, numbers=cython.double[::1], at=Py_ssize_t)
    cpdef read_back(self, list awake, list steered)
    @cython.locals(body=BodyTracker)
    cpdef show(self, double share)
