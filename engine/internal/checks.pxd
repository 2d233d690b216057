from libc cimport math

cdef class Checker:
    cdef readonly object check, name
    cdef object _slot, _default
    cdef bint _notifies

cdef inline double number(double value) noexcept
cpdef double finite(value, what) except? -1.0
cpdef double not_nan(value, what) except? -1.0
cpdef double positive(value, what) except? -1.0
cpdef double not_negative(value, what) except? -1.0
cpdef double unit_interval(value, what) except? -1.0
cpdef bint flag(value, what) except -1
cpdef text(value, what)
cpdef int layer(value, what) except -1
