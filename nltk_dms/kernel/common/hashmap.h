/* A map from 64-bit hashes to numbers, which grows. The strings that were hashed are not kept. */

#ifndef NLTK_DMS_HASHMAP_H
#define NLTK_DMS_HASHMAP_H

#include "hashing.h"

typedef struct {
    uint64_t key; /* The hash with its top bit set, or 0 in an empty slot. */
    int32_t value;
} MapSlot;

/* Open addressing, at most half full. It starts zeroed. */
typedef struct {
    MapSlot *slots;
    size_t slot_count; /* A power of 2. */
    size_t count;
} HashMap;

INLINE uint64_t map_key(uint64_t hash) {
    return hash | UINT64_C(1) << 63;
}

/* The slot that holds a key, or the empty one where it would go. */
INLINE MapSlot *map_slot(const HashMap *map, uint64_t key) {
    const size_t mask = map->slot_count - 1;
    size_t slot = (size_t)key & mask;
    while (map->slots[slot].key != key && map->slots[slot].key != 0) {
        slot = (slot + 1) & mask;
    }
    return &map->slots[slot];
}

/* A hash's value, or 0. */
INLINE int32_t map_get(const HashMap *map, uint64_t hash) {
    return map->count == 0 ? 0 : map_slot(map, map_key(hash))->value;
}

/* Make room for so many more hashes. False if memory ran out. */
static inline bool map_reserve(HashMap *map, size_t extra) {
    enum { FEWEST_SLOTS = 64 };
    const size_t needed = 2 * (map->count + extra);
    if (needed <= map->slot_count) {
        return true;
    }
    HashMap grown = {.slot_count = FEWEST_SLOTS, .count = map->count};
    while (grown.slot_count < needed) {
        grown.slot_count *= 2;
    }
    grown.slots = calloc(grown.slot_count, sizeof *grown.slots);
    if (grown.slots == NULL) {
        return false;
    }
    for (size_t i = 0; i < map->slot_count; i++) {
        if (map->slots[i].key != 0) {
            *map_slot(&grown, map->slots[i].key) = map->slots[i];
        }
    }
    free(map->slots);
    *map = grown;
    return true;
}

/* False if memory ran out. */
static inline bool map_set(HashMap *map, uint64_t hash, int32_t value) {
    if (!map_reserve(map, 1)) {
        return false;
    }
    MapSlot *slot = map_slot(map, map_key(hash));
    map->count += slot->key == 0;
    *slot = (MapSlot){map_key(hash), value};
    return true;
}

/* Free the map, which is then as it started. */
static inline void map_free(HashMap *map) {
    free(map->slots);
    *map = (HashMap){0};
}

#endif
