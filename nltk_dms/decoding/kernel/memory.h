/* Memory that needs no GIL: growing arrays, aligned blocks, and views of Python's arrays. */

#if defined(__GNUC__)
#define INLINE static inline __attribute__((always_inline))
#define PREFETCH(address) __builtin_prefetch(address)
/* Stops GCC from fusing the vector loops over two rows into one scalar loop. */
#define KEEP_APART(row) __asm__ volatile("" : "+r"(row))
#else
#define INLINE static inline
#define PREFETCH(address) ((void)(address))
#define KEEP_APART(row) ((void)(row))
#endif

#define VECTOR(type) struct { type *items; size_t size, capacity; }

/* Make room for `extra` more items. False if memory ran out. */
#define RESERVE(vector, extra)                                                  \
    ((vector).size + (extra) <= (vector).capacity ||                            \
     ((vector).items = grow((vector).items, &(vector).capacity,                 \
                            (vector).size + (extra), sizeof *(vector).items),   \
      (vector).size + (extra) <= (vector).capacity))

static void *grow(void *items, size_t *capacity, size_t needed, size_t item_size) {
    size_t wanted = needed + needed / 2 + 16;
    void *moved = needed < SIZE_MAX / 4 / item_size ? realloc(items, wanted * item_size) : NULL;
    if (!moved) return items;
    *capacity = wanted;
    return moved;
}

/* Zeroed memory that starts on a cache line. The caller frees `*block`. */
static void *allocate_aligned(size_t count, size_t size, void **block) {
    const size_t huge_page = (size_t)1 << 21;
    if (count > SIZE_MAX / 2 / size) return *block = NULL;
    size_t bytes = count * size, alignment = bytes >= huge_page ? huge_page : 64;
    if (!(*block = calloc(bytes + alignment, 1))) return NULL;
    char *start = (char *)*block + (alignment - (uintptr_t)*block % alignment) % alignment;
#ifdef MADV_HUGEPAGE
    /* These blocks are read at random: with small pages most reads would miss the TLB. */
    if (alignment == huge_page) madvise(start, bytes - bytes % huge_page, MADV_HUGEPAGE);
#endif
    return start;
}

static bool no_memory(void) {
    PyErr_NoMemory();
    return false;
}

/* The model was checked in Python. The kernel checks again whatever it uses as an index. */
static bool malformed(const char *what) {
    PyErr_Format(PyExc_ValueError, "the kernel was given malformed %s", what);
    return false;
}

/* A private copy of an array, and the number of its items. */
static void *copy_array(PyObject *array, size_t item_size, size_t *count) {
    Py_buffer view;
    if (PyObject_GetBuffer(array, &view, PyBUF_SIMPLE) < 0) return NULL;
    void *copy = malloc((size_t)view.len + 1);
    if (copy) memcpy(copy, view.buf, (size_t)view.len);
    *count = (size_t)view.len / item_size;
    PyBuffer_Release(&view);
    return copy ? copy : PyErr_NoMemory();
}
