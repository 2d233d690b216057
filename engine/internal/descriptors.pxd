cdef class AliasReader:
    cdef readonly object name

cdef class AliasWriter(AliasReader):
    cdef object _convert

cdef class Constant:
    cdef tuple _arguments
    cdef object _value

cdef class AdvisedOnReading:
    pass
