cimport cython
from libc cimport math
from engine.internal cimport checks
from engine.math.kernels cimport quat
from engine.math cimport read
from engine.math.c_types cimport quad_t
from engine.math._value cimport Value

@cython.collection_type("sequence")
cdef class Vector(Value):
    cdef quad_t _read(self, value) except *
    cdef quad_t _read_finite(self, value) except *
    cdef Vector _with(self, quad_t lanes)
    cdef _assign(self, x, y, z, w)
    @cython.locals(same=Vector)
    cdef _plus(self, other, double sign)
    cdef _times(self, factor)

cdef Vector _model(cls)
cdef bint _is_table(value) except -1
cdef quad_t _clamp_length(quad_t v, double limit) noexcept
cdef quad_t _unit_or_zero(quad_t v) noexcept
