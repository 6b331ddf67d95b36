/* The cache of word types. A word has one cache line, in which is all that a token needs before
   it is scored, and from which hang its entries:

       slots             words                                     entries
       +------+          +----------------------------------+
       | NULL |          | identity   "otters", filled to 16 |      +---------------+
       |   *--+--------> | entries    domain: none yet       |      | entries.h     |
       | NULL |          |            general: *-------------+----> | draws one     |
       | ...  |          | names, given forms, selection     |      +---------------+
       +------+          | case, mark                        |
                         +----------------------------------+

   Words are stored in the order in which they come, so the common ones end up side by side. */

#ifndef NLTK_DMS_WORDS_H
#define NLTK_DMS_WORDS_H

#include "entries.h"

enum {
    MOST_MODELS = 2,
    FIRST_SLOTS = 1 << 16,  /* Few, so that a short run touches little memory. */
    LATER_SLOTS = 1 << 18,  /* At least: growing visits every word, and should be rare. */
    SLOTS_FOR_A_WORD = 4,   /* At least: so few words share a slot that probing is a rare branch. */
    CACHE_BYTES = 56 << 20, /* Past this, the cache is emptied before the next batch. */
};

/* What a word does to a sentence's end, as in passages.Mark. */
typedef enum { NO_MARK, FINAL_MARK, CLOSER, STRAIGHT_QUOTE, MARKS } Mark;

/* What tells word types apart. Up to 16 ASCII characters stand here themselves, after as many
   bytes 0xFF as fill the room. Any other word has a 64-bit hash, and a tail that no ASCII has. */
typedef struct {
    uint64_t head;
    uint64_t tail;
} Identity;

typedef struct {
    Identity identity;
    const Entry *entries[MOST_MODELS]; /* NULL until that model first tags the word. */
    PyObject *names;                   /* Of its tags, as in naming.TagNames. */
    PyObject *given_forms;             /* For each model, if Python gave them; otherwise NULL. */
    uint64_t selection; /* The key of its form in the selector's table, and its number there. */
    uint8_t word_case;
    uint8_t mark;
    bool is_restricted; /* Whether some of its names are None. */
    bool is_described;  /* Whether it has its case and its selection yet. */
} Word;

typedef struct {
    Word **slots;
    size_t slot_count; /* A power of 2. */
    size_t word_count;
    Arena words;
    Arena entries;
    const Entry *boundaries[MOST_MODELS];
    VECTOR(PyObject *) held; /* The words' given forms, and the names that only some words have. */
    size_t held_bytes;
    bool is_spoiled; /* Whether memory ran out while entries were made. It is then emptied. */
} Cache;

static Identity hashed_identity(PyObject *token) {
    const uint8_t *bytes = PyUnicode_DATA(token);
    size_t kind = PyUnicode_KIND(token);
    size_t size = (size_t)PyUnicode_GET_LENGTH(token) * kind;
    uint64_t hash = (8 * size + kind) * BOUNDARY;
    size_t done = 0;
    for (; done + 8 <= size; done += 8) {
        hash = mix(hash ^ load_64(bytes + done));
    }
    uint64_t rest = 0;
    memcpy(&rest, bytes + done, size - done);
    return (Identity){mix(hash ^ rest), UINT64_C(0x8080808080808080)};
}

INLINE Identity identity_of(PyObject *token) {
    static const uint8_t FILLING[2 * sizeof(Identity)] = {
        0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF,
        0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF,
    };
    size_t length = (size_t)PyUnicode_GET_LENGTH(token);
    if (!PyUnicode_IS_COMPACT_ASCII(token) || length > sizeof(Identity)) {
        return hashed_identity(token);
    }
    /* A compact string's characters follow its header, so the 16 bytes up to their end all lie in
       the object. Reading those and filling the front needs no branch on the length. */
    const uint8_t *bytes =
        (const uint8_t *)((PyASCIIObject *)token + 1) + length - sizeof(Identity);
    const uint8_t *filling = FILLING + length;
    return (Identity){load_64(bytes) | load_64(filling), load_64(bytes + 8) | load_64(filling + 8)};
}

INLINE size_t cache_home(const Cache *cache, Identity identity) {
    return (size_t)mix(mix(identity.head) ^ identity.tail) & (cache->slot_count - 1);
}

/* The slot that holds the word, or the free one where it belongs. The search starts at `home`. */
INLINE Word **cache_slot(const Cache *cache, Identity identity, size_t home) {
    size_t slot = home;
    while (cache->slots[slot] != NULL) {
        Identity found = cache->slots[slot]->identity;
        if (((found.head ^ identity.head) | (found.tail ^ identity.tail)) == 0) {
            break;
        }
        slot = (slot + 1) & (cache->slot_count - 1);
    }
    return &cache->slots[slot];
}

/* Make sure of slots for `extra` more words. It may move each word's home. False if memory ran
   out. */
static bool cache_reserve(Cache *cache, size_t extra) {
    size_t needed = SLOTS_FOR_A_WORD * (cache->word_count + extra);
    if (needed < cache->slot_count) {
        return true;
    }
    size_t count = cache->slot_count == 0 ? FIRST_SLOTS : LATER_SLOTS;
    while (count <= needed) {
        count *= 2;
    }
    Word **slots = calloc(count, sizeof *slots);
    if (slots == NULL) {
        return false;
    }
    populate(slots, count * sizeof *slots);
    Word **old_slots = cache->slots;
    size_t old_count = cache->slot_count;
    cache->slots = slots;
    cache->slot_count = count;
    for (size_t i = 0; i < old_count; i++) {
        Word *word = old_slots[i];
        if (word != NULL) {
            *cache_slot(cache, word->identity, cache_home(cache, word->identity)) = word;
        }
    }
    free(old_slots);
    return true;
}

/* Put a word into its free slot. False if memory ran out. */
static bool cache_insert(Cache *cache, Word **slot, const Word *word) {
    Word *stored = arena_take(&cache->words, sizeof *stored);
    if (stored == NULL) {
        return false;
    }
    *stored = *word;
    *slot = stored;
    cache->word_count++;
    return true;
}

/* Take over a reference until the cache is emptied. `size` is about what the object takes. */
static bool cache_hold(Cache *cache, PyObject *object, size_t size) {
    if (!RESERVE(cache->held, 1)) {
        Py_DECREF(object);
        return no_memory();
    }
    PUSH(cache->held, object);
    cache->held_bytes += size;
    return true;
}

INLINE bool cache_is_full(const Cache *cache) {
    size_t slot_bytes = cache->slot_count * sizeof *cache->slots;
    return slot_bytes + cache->words.total + cache->entries.total + cache->held_bytes > CACHE_BYTES;
}

/* Forget every word. It needs the GIL. */
static void cache_empty(Cache *cache) {
    free(cache->slots);
    cache->slots = NULL;
    cache->slot_count = 0;
    cache->word_count = 0;
    arena_reset(&cache->words);
    arena_reset(&cache->entries);
    memset(cache->boundaries, 0, sizeof cache->boundaries);
    for (size_t i = 0; i < cache->held.size; i++) {
        Py_DECREF(cache->held.items[i]);
    }
    cache->held.size = 0;
    cache->held_bytes = 0;
    cache->is_spoiled = false;
}

static void cache_free(Cache *cache) {
    cache_empty(cache);
    arena_free(&cache->words);
    arena_free(&cache->entries);
    free(cache->held.items);
}

#endif
