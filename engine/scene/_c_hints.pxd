# What _hints.py means in C.
cdef extern from *:
    """
    #if defined(__GNUC__)
    /* Forced inline, or GCC sees a function with no effect and drops the call. */
    __attribute__((always_inline)) static inline void pivot3d_prefetch(PyObject *nodes, Py_ssize_t index, int size) {
        if (index >= 0 && index < PyList_GET_SIZE(nodes)) {
            const char *node = (const char *)PyList_GET_ITEM(nodes, index);
            for (int offset = 0; offset < size; offset += 64) __builtin_prefetch(node + offset);
            __builtin_prefetch(node + size - 1);
        }
    }
    #else
    #define pivot3d_prefetch(nodes, index, size)
    #endif
    """
    void prefetch "pivot3d_prefetch"(list nodes, Py_ssize_t index, int size) noexcept
