from engine.internal cimport checks

cdef object _new_tuple
cdef dict _parsed
cpdef read_color(value, what)
cdef _unclamped(value, what)
cpdef double to_linear(double channel) noexcept
cdef double _clamp(double channel) noexcept
