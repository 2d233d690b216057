cimport cython
from engine.internal cimport checks
from engine.scene.system cimport SystemHost
from engine.transform.node cimport Node

cdef class Component:
    cdef readonly Node _node
    cdef readonly SystemHost _live_in
    cdef bint _switched_off
    cdef readonly bint _removed
    cdef dict __dict__
    cdef object __weakref__
    cdef Node _attached_to(self)
    cpdef _check_node(self, node)
    cpdef _join(self, SystemHost scene)
    cpdef _leave(self, SystemHost scene)
    cpdef _finish(self)
    cdef SystemHost _wanted_in(self)
    cdef _sync(self)
    @cython.locals(twin=Component)
    cpdef Component _blank_twin(self, dict twins)
    cpdef _adopt(self, dict twins)

cdef dict _attributes(component)
cdef dict _plain_classes
cdef bint _copies_plainly(cls) except -1
