cimport cython
from libc cimport math
from engine.math cimport _affine as affine
from engine.scene._node cimport Node, Watcher

cdef class Instance(Watcher):
    cdef readonly Py_ssize_t slot
    cdef (double, double, double, double) _sphere
    cpdef attach(self, Node node, list queue, Py_ssize_t slot, (double, double, double, double) sphere)

@cython.locals(instance=Instance)
cpdef write_moved(list queue, float[:, ::1] rows, double[:, ::1] spheres, unsigned char[::1] mirrored,
                  long long[::1] pages, long long revision, Py_ssize_t page_size)
@cython.locals(i=Py_ssize_t, j=Py_ssize_t, count=Py_ssize_t)
cpdef Py_ssize_t cull(const double[:, ::1] spheres, const double[:, ::1] planes, int[::1] visible)
