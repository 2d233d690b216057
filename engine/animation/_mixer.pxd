cimport cython
from engine.math.kernels cimport quat
from engine.math.c_types cimport quad_t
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

cdef class Slot:
    cdef readonly Node node
    cdef readonly int field
    cdef readonly quad_t rest
    cdef object _write_weights
    cdef quad_t _total
    cdef double _weight
    cdef bint _driven
    cdef void _add(self, quad_t value, double weight) noexcept
    cdef _commit(self)

@cython.locals(curve=Curve, slot=Slot, i=Py_ssize_t)
cpdef accumulate(list curves, list slots, double time, double weight)
@cython.locals(slot=Slot)
cpdef commit(list slots)
