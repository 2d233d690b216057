from engine.internal cimport c_hints as hints

cdef class AliasReader:
    cdef readonly object name

cdef class AliasWriter(AliasReader):
    cdef object _convert

cdef class Constant:
    cdef tuple _arguments
    cdef object _value

# c_hints.pxd relies on the order of the first three fields, and on there being no cdef methods.
cdef class Shortcut:
    cdef object _plain
    cdef object _with_keywords
    cdef void *_entry
    cdef dict __dict__

cdef class CompiledAdvised:
    pass
