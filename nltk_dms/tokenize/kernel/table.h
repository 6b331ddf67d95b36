/* A table from hashes to numbers. It is filled once, and only read after that. */

#ifndef TOKENIZE_TABLE_H
#define TOKENIZE_TABLE_H

#include "alphabet.h"

typedef struct {
    uint64_t key; /* 0 in an empty slot. */
    int32_t value;
} Slot;

/* Open addressing, at most half full. Keys are 64-bit hashes, so strings are not kept. */
typedef struct {
    Slot *slots;
    size_t mask;
} Table;

static const uint64_t EMPTY_HASH = 0xCBF29CE484222325u;

/* The hash of a sequence, from the hash of all but its last item. */
static inline uint64_t hash_onto(uint64_t hash, uint64_t item) {
    uint64_t product = (hash ^ item) * 0x9E3779B97F4A7C15u;
    return product ^ (product >> 32);
}

static inline uint64_t hash_slice(Slice text) {
    uint64_t hash = EMPTY_HASH;
    for (Py_ssize_t i = 0; i < text.size; i++) {
        hash = hash_onto(hash, text.stand_ins[i]);
    }
    return hash;
}

static inline uint64_t hash_in_lower_case(Slice text) {
    uint64_t hash = EMPTY_HASH;
    for (Py_ssize_t i = 0; i < text.size; i++) {
        hash = hash_onto(hash, lower(text.stand_ins[i]));
    }
    return hash;
}

/* Make room for so many keys. False, with an exception, if memory ran out. */
static bool table_open(Table *table, size_t keys) {
    size_t size = 2;
    while (size <= 2 * keys) {
        size *= 2;
    }
    table->slots = PyMem_Calloc(size, sizeof(Slot));
    table->mask = size - 1;
    if (!table->slots) {
        PyErr_NoMemory();
        return false;
    }
    return true;
}

/* The slot that holds a key, or the empty one where it would go. */
static inline Slot *table_slot(const Table *table, uint64_t key) {
    size_t index = (size_t)key & table->mask;
    while (table->slots[index].key != key && table->slots[index].key != 0) {
        index = (index + 1) & table->mask;
    }
    return &table->slots[index];
}

/* A key's value, or 0. */
static inline int32_t table_get(const Table *table, uint64_t key) {
    return table_slot(table, key)->value;
}

static void table_set(Table *table, uint64_t key, int32_t value) {
    *table_slot(table, key) = (Slot){key, value};
}

#endif
