from engine.transform.node cimport Forest

cdef class System:
    cdef public object scene

cdef class SystemHost(Forest):
    cdef dict _systems
    cdef readonly list _staged
    cpdef system(self, kind)
    cpdef find_system(self, kind)
