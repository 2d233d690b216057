cimport cython
from engine.math cimport _affine as affine, _vec as vec
from engine.scene._node cimport Node

cdef class Hierarchy(Node):
    cdef _keep_world_pose(self, Node parent)

cdef Node _visible_parent(Node node)
cdef tuple _children_of(Node node)
cdef _stack_children(Node node, list stack)
cdef bint _contains(Node top, Node node) except -1
@cython.locals(node=Node)
cdef Node _as_node(value, what)
cdef _spread_context(Node top)
