cimport cython

cdef class Forwarder:
    cdef object _name

@cython.final
cdef class Constant:
    cdef tuple _arguments
    cdef object _value
