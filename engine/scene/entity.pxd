cimport cython
from engine.internal cimport checks
from engine.scene.component cimport Component
from engine.transform.node cimport Node
from engine.transform.transform cimport Transform

cdef class Entity(Transform):
    cdef readonly tuple _components
    cdef object _tag
    cdef readonly int _layer
    @cython.locals(component=Component)
    cpdef _context_changed(self)
    cdef _attach(self, Component component)
    @cython.locals(node=Node)
    cdef list _search_down(self, kind, bint include_inactive, bint first_only)
    @cython.locals(node=Node)
    cdef list _search_up(self, kind)
    @cython.locals(node=Node, child=Node, entity=Entity, component=Component)
    cpdef _destroy_now(self)

cdef _check_kind(kind)
@cython.locals(entity=Entity)
cdef tuple _components_of(Node node)
cdef _collect(Node node, kind, list found)
@cython.locals(twin=Node, entity=Entity, copy=Entity, component=Component)
cdef Node _blank_twin(Node node, dict twins)
@cython.locals(node=Node, twin=Node, parent=Node, component=Component)
cdef _copy_subtree(Node top)
cdef tuple _added_attributes(Node node)
cdef set _ADDING_NOTHING
