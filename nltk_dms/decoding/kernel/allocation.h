/* Memory that needs no GIL: growing arrays, aligned blocks, and arenas. None of these functions
   raises an error; the caller does, once it has the GIL. */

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
typedef void *Block;

static inline size_t alignment_for(size_t size) {
#ifdef MADV_HUGEPAGE
    if (size >= HUGE_PAGE) {
        return HUGE_PAGE;
    }
#endif
    (void)size;
    return CACHE_LINE;
}

/* Where `size` bytes start in a block that has `alignment_for(size)` more; NULL for no block. */
static inline char *aligned_start(Block block, size_t size) {
    if (block == NULL) {
        return NULL;
    }
    size_t alignment = alignment_for(size);
    char *start = (char *)block + (alignment - (uintptr_t)block % alignment) % alignment;
#ifdef MADV_HUGEPAGE
    /* These blocks are read at random: with small pages most reads would miss the TLB. */
    if (alignment == HUGE_PAGE) {
        madvise(start, size - size % HUGE_PAGE, MADV_HUGEPAGE);
    }
#endif
    return start;
}

/* Zeroed memory that starts on a cache line, or NULL. The caller frees `*block`. */
static inline void *allocate_aligned(size_t count, size_t item_size, Block *block) {
    *block = NULL;
    if (count > SIZE_MAX / 2 / item_size) {
        return NULL;
    }
    size_t size = count * item_size;
    *block = calloc(size + alignment_for(size), 1);
    return aligned_start(*block, size);
}

typedef struct {
    Block block;
    char *start;
    size_t size;
} Chunk;

/* Hands out pieces that never move, and takes them all back at once. It starts zeroed. */
typedef struct {
    VECTOR(Chunk) chunks;
    size_t current; /* The chunk that pieces come from, */
    size_t taken;   /* and how many of its bytes are gone. */
    size_t total;   /* The bytes of all the pieces. */
} Arena;

/* The first chunk has small pages, so that a short run touches little memory. */
enum { FIRST_CHUNK = 256 << 10, LATER_CHUNK = 2 * HUGE_PAGE };

static inline bool arena_add_chunk(Arena *arena, size_t least_size) {
    Chunk chunk = {.size = arena->chunks.size == 0 ? FIRST_CHUNK : LATER_CHUNK};
    if (chunk.size < least_size) {
        chunk.size = least_size;
    }
    if (!RESERVE(arena->chunks, 1)) {
        return false;
    }
    chunk.block = malloc(chunk.size + alignment_for(chunk.size));
    chunk.start = aligned_start(chunk.block, chunk.size);
    if (chunk.start == NULL) {
        return false;
    }
    PUSH(arena->chunks, chunk);
    return true;
}

/* A piece that starts on a cache line and may hold anything, or NULL. */
static inline void *arena_take(Arena *arena, size_t size) {
    size = (size + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
    while (arena->current < arena->chunks.size &&
           arena->taken + size > arena->chunks.items[arena->current].size) {
        arena->current++;
        arena->taken = 0;
    }
    if (arena->current == arena->chunks.size) {
        if (!arena_add_chunk(arena, size)) {
            return NULL;
        }
    }
    char *piece = arena->chunks.items[arena->current].start + arena->taken;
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
    for (size_t i = 0; i < arena->chunks.size; i++) {
        free(arena->chunks.items[i].block);
    }
    free(arena->chunks.items);
}

#endif
