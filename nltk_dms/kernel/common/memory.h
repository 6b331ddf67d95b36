/* Memory: growing arrays, aligned allocations, and arenas. */

#ifndef NLTK_DMS_MEMORY_H
#define NLTK_DMS_MEMORY_H

#include "compiler.h"

#ifdef __linux__
#include <sys/mman.h>
#include <unistd.h>
#ifndef MADV_POPULATE_WRITE
#define MADV_POPULATE_WRITE 23 /* Older headers lack it, and Linux before 5.14 refuses it. */
#endif
#endif

/* How a function of the core's interface ended. Inside the core, false is enough. */
typedef enum { OK, NO_MEMORY, MALFORMED, HOST_FAILED } Status;

/* Some bytes that belong to someone else, at any alignment. */
typedef struct {
    const char *bytes;
    size_t size;
} Buffer;

/* A copy that the caller frees, or NULL. */
static inline void *copy_buffer(Buffer buffer) {
    char *copy = malloc(buffer.size + 1);
    if (copy != NULL && buffer.size > 0) {
        memcpy(copy, buffer.bytes, buffer.size);
    }
    return copy;
}

/* An array that grows. It starts zeroed, and its owner frees `items`. */
#define VECTOR(type)                                                                               \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t size;                                                                               \
        size_t capacity;                                                                           \
    }

/* Make room for `extra` more items. False if memory ran out. */
#define RESERVE(vector, extra)                                                                     \
    ((vector).size + (extra) <= (vector).capacity ||                                               \
     grow(&(vector).items, &(vector).capacity, (vector).size + (extra), sizeof *(vector).items))

/* Append an item, for which there must be room. */
#define PUSH(vector, item) ((vector).items[(vector).size++] = (item))

static inline bool grow(void *items_address, size_t *capacity, size_t needed, size_t item_size) {
    if (needed >= SIZE_MAX / 4 / item_size) {
        return false;
    }
    void *items;
    memcpy(&items, items_address, sizeof items);
    size_t wanted = needed + needed / 2 + 16;
    void *moved = realloc(items, wanted * item_size);
    if (moved == NULL) {
        return false;
    }
    memcpy(items_address, &moved, sizeof moved);
    *capacity = wanted;
    return true;
}

typedef VECTOR(size_t) Sizes;

enum { HUGE_PAGE = 2 << 20 };

/* What `free` takes, for memory that was handed out from a later address. */
typedef void *Allocation;

/* The first address in an allocation that is a multiple of `alignment`; NULL for no allocation. */
static inline char *aligned_start(Allocation allocation, size_t alignment) {
    if (allocation == NULL) {
        return NULL;
    }
    return (char *)allocation + (alignment - (uintptr_t)allocation % alignment) % alignment;
}

/* Zeroed memory for a model's table, which starts on a cache line; or NULL. The caller frees
   `*allocation`. A large table gets huge pages, or most of its random reads would miss the TLB. */
static inline void *allocate_aligned(size_t count, size_t item_size, Allocation *allocation) {
    *allocation = NULL;
    if (count > SIZE_MAX / 2 / item_size) {
        return NULL;
    }
    size_t size = count * item_size;
#ifdef MADV_HUGEPAGE
    if (size >= HUGE_PAGE) {
        *allocation = calloc(size + HUGE_PAGE, 1);
        char *start = aligned_start(*allocation, HUGE_PAGE);
        if (start != NULL) {
            madvise(start, size - size % HUGE_PAGE, MADV_HUGEPAGE);
        }
        return start;
    }
#endif
    *allocation = calloc(size + CACHE_LINE, 1);
    return aligned_start(*allocation, CACHE_LINE);
}

/* Ask for all the pages of some memory at once, which is cheaper than a fault for each.

   Memory that is taken while tagging has no huge pages. They would gain little, and a virtual
   machine often has to fetch them from its host, which takes as long as all the tagging. */
static inline void populate(void *start, size_t size) {
#ifdef __linux__
    size_t into_page = (uintptr_t)start % (size_t)sysconf(_SC_PAGESIZE);
    madvise((char *)start - into_page, into_page + size, MADV_POPULATE_WRITE);
#else
    (void)start;
    (void)size;
#endif
}

typedef struct {
    Allocation allocation;
    char *start;
    size_t size;
} Slab;

/* Hands out pieces that never move, and takes them all back at once. It starts zeroed. */
typedef struct {
    VECTOR(Slab) slabs;
    size_t current; /* The slab that pieces come from, */
    size_t taken;   /* and how many of its bytes are gone. */
    size_t total;   /* The bytes of all the pieces. */
} Arena;

enum { SLAB = 256 << 10 };

static inline bool arena_add_slab(Arena *arena, size_t least_size) {
    Slab slab = {.size = least_size > SLAB ? least_size : SLAB};
    if (!RESERVE(arena->slabs, 1)) {
        return false;
    }
    slab.allocation = malloc(slab.size + CACHE_LINE);
    slab.start = aligned_start(slab.allocation, CACHE_LINE);
    if (slab.start == NULL) {
        return false;
    }
    populate(slab.start, slab.size);
    PUSH(arena->slabs, slab);
    return true;
}

/* A piece that starts on a cache line and may hold anything, or NULL. */
static inline void *arena_take(Arena *arena, size_t size) {
    size = (size + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
    while (arena->current < arena->slabs.size &&
           arena->taken + size > arena->slabs.items[arena->current].size) {
        arena->current++;
        arena->taken = 0;
    }
    if (arena->current == arena->slabs.size) {
        if (!arena_add_slab(arena, size)) {
            return NULL;
        }
    }
    char *piece = arena->slabs.items[arena->current].start + arena->taken;
    arena->taken += size;
    arena->total += size;
    return piece;
}

/* Take back all the pieces, and keep the memory for the next ones. */
static inline void arena_reset(Arena *arena) {
    arena->current = 0;
    arena->taken = 0;
    arena->total = 0;
}

static inline void arena_free(Arena *arena) {
    for (size_t i = 0; i < arena->slabs.size; i++) {
        free(arena->slabs.items[i].allocation);
    }
    free(arena->slabs.items);
}

#endif
