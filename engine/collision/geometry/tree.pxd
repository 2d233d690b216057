cimport cython
from engine.math.kernels cimport vec
from engine.math.c_types cimport vec_t
from engine.internal cimport c_hints as hints

cdef class Branch:
    cdef int height
    cdef bint flagged
    cdef Branch left, right
    cdef vec_t low, high, item_low, item_high
    cdef Branch parent
    cdef object item

cdef class Probe:
    cdef vec_t origin, direction
    cdef double limit
    cdef int meet(self, item) except -1

cdef class BoxTree:
    cdef Branch root
    @cython.locals(leaf=Branch, joint=Branch, sibling=Branch)
    cdef Branch insert(self, item, vec_t low, vec_t high, bint flagged)
    cdef remove(self, Branch leaf)
    cdef _replace(self, Branch old, Branch new)
    cdef _repair(self, Branch branch)
    cdef list in_box(self, vec_t low, vec_t high)
    cdef cast(self, Probe probe)
    cdef list flagged_pairs(self)

cdef inline bint boxes_touch(vec_t low_a, vec_t high_a, vec_t low_b, vec_t high_b) noexcept
cdef double _area(vec_t low, vec_t high) noexcept
cdef double _growth(Branch branch, vec_t low, vec_t high) noexcept
cdef void _fit(Branch branch) noexcept
cdef void _swap(Branch uncle, Branch nephew) noexcept
cdef bint _tighten(Branch branch, Branch sibling) noexcept
cdef inline (double, double) slab(double origin, double step, double low, double high) noexcept
cdef int _collect_in_box(Branch branch, vec_t low, vec_t high, list found) except -1
cdef inline double entry(vec_t low, vec_t high, vec_t origin, vec_t direction) noexcept
cdef int _cast(Branch branch, Probe probe) except -1
cdef int _collect_within(Branch branch, list found) except -1
cdef int _collect_between(Branch a, Branch b, list found) except -1
