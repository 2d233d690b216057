cimport cython
from libc cimport math
from engine.math.kernels cimport quat, vec
from engine.math.c_types cimport quad_t, vec_t
from engine.transform.node cimport Node

cdef int STEP, LINEAR, CUBIC, SQUAD, POSITION, ROTATION, SCALE, WEIGHTS

cdef class Curve:
    cdef const double[::1] _times
    cdef const double[:, :, ::1] _keys
    cdef int _interpolation
    cdef bint _rotates
    cdef quad_t _part(self, Py_ssize_t key, int part) noexcept
    @cython.locals(low=Py_ssize_t, high=Py_ssize_t, middle=Py_ssize_t)
    cpdef quad_t sample(self, double time) noexcept

cdef class Part:
    cdef Curve curve
    cdef readonly object slot
    cdef readonly quad_t value
    cdef double weight
    cdef vec_t turn
    cdef long long stamp

cdef vec_t _turn_near(quad_t rotation, vec_t last) noexcept

cdef class Slot:
    cdef readonly Node node
    cdef readonly int field
    cdef public quad_t rest, written
    cdef public bint driven
    cdef object _weights
    cdef list _parts
    cdef Part _rest_part
    cdef long long _stamp
    cpdef quad_t read(self) except *
    cdef _write(self, quad_t value)
    cpdef bint is_as_left(self) except -1
    @cython.locals(part=Part, total=double, value=quad_t)
    cdef _commit(self)
    @cython.locals(part=Part, carries_on=bint)
    cdef quad_t _mean_rotation(self, double total) except *

@cython.locals(part=Part, slot=Slot)
cpdef accumulate(list parts, double time, double weight)
@cython.locals(slot=Slot)
cpdef commit(list slots)
