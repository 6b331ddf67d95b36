/* Memory that needs no GIL: growing arrays, aligned allocations, and arenas. None of these
   functions raises an error; the caller does, once it has the GIL. */

#ifndef NLTK_DMS_ALLOCATION_H
#define NLTK_DMS_ALLOCATION_H

#include "compiler.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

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

enum { HUGE_PAGE = 2 << 20 };

/* What `free` takes, for memory that was handed out from a later address. */
typedef void *Allocation;

static inline size_t alignment_for(size_t size) {
#ifdef MADV_HUGEPAGE
    if (size >= HUGE_PAGE) {
        return HUGE_PAGE;
    }
#endif
    (void)size;
    return CACHE_LINE;
}

/* Where `size` bytes start in an allocation that has `alignment_for(size)` more; NULL for no
 * allocation. */
static inline char *aligned_start(Allocation allocation, size_t size) {
    if (allocation == NULL) {
        return NULL;
    }
    size_t alignment = alignment_for(size);
    char *start = (char *)allocation + (alignment - (uintptr_t)allocation % alignment) % alignment;
#ifdef MADV_HUGEPAGE
    /* These allocations are read at random: with small pages most reads would miss the TLB. */
    if (alignment == HUGE_PAGE) {
        madvise(start, size - size % HUGE_PAGE, MADV_HUGEPAGE);
    }
#endif
    return start;
}

/* Zeroed memory that starts on a cache line, or NULL. The caller frees `*allocation`. */
static inline void *allocate_aligned(size_t count, size_t item_size, Allocation *allocation) {
    *allocation = NULL;
    if (count > SIZE_MAX / 2 / item_size) {
        return NULL;
    }
    size_t size = count * item_size;
    *allocation = calloc(size + alignment_for(size), 1);
    return aligned_start(*allocation, size);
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

/* The first slab has small pages, so that a short run touches little memory. */
enum { FIRST_SLAB = 256 << 10, LATER_SLAB = 2 * HUGE_PAGE };

static inline bool arena_add_slab(Arena *arena, size_t least_size) {
    Slab slab = {.size = arena->slabs.size == 0 ? FIRST_SLAB : LATER_SLAB};
    if (slab.size < least_size) {
        slab.size = least_size;
    }
    if (!RESERVE(arena->slabs, 1)) {
        return false;
    }
    slab.allocation = malloc(slab.size + alignment_for(slab.size));
    slab.start = aligned_start(slab.allocation, slab.size);
    if (slab.start == NULL) {
        return false;
    }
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
