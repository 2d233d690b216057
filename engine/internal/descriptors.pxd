cdef class Forwarder:
    cdef object _name

cdef class Constant:
    cdef tuple _arguments
    cdef object _value
