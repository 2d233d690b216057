cimport cython
from engine.math cimport read
from engine.transform cimport node as storage
from engine.transform.node cimport Node

cdef Node _top_of(Node node)
cdef _refuse_scene_node(Node node, Node asked)
cdef list _plain_tree(Node asked)
@cython.locals(node=Node)
cdef tuple _columns(list nodes)
@cython.locals(node=Node)
cdef _build(kinds, names, parents, poses)
cpdef list nodes_of(Node top)
cdef list _attributes(list nodes)
cpdef restore_attributes(Node top, states)
cpdef duplicate(Node node, memo)
cpdef tuple reduce(Node node)
