# What memory.py means in C.
cdef extern from *:
    """
    #if defined(__GNUC__)
    #define pivot3d_prefetch_number(view, i) __builtin_prefetch((void *)((size_t)(view).data + (i) * sizeof(double)))
    #define pivot3d_prefetch_beyond(item, distance, size) \\
        for (int at = 0; at < (size); at += 64) __builtin_prefetch((void *)((size_t)(item) + (distance) + at))
    #else
    #define pivot3d_prefetch_beyond(item, distance, size)
    #define pivot3d_prefetch_number(view, i)
    #endif
    """
    void prefetch "pivot3d_prefetch_number"(const double[::1] numbers, Py_ssize_t index) noexcept
    void prefetch_beyond "pivot3d_prefetch_beyond"(item, int distance, int size) noexcept
