/* The cache of word types. A word has one cache line, in which is all that a token needs before
   it is scored, and from which hang its entries:

       slots             words                                     entries
       +------+          +----------------------------------+
       | NULL |          | identity   "otters", filled to 16 |      +---------------+
       |   *--+--------> | entries    domain: none yet       |      | entries.h     |
       | NULL |          |            general: *-------------+----> | draws one     |
       | ...  |          | selection, class, case, mark      |      +---------------+
       +------+          | tagged     *-> NNS -> VBZ         |
                         +----------------------------------+

   Words are stored in the order in which they come, so the common ones end up side by side. */

#ifndef NLTK_DMS_WORDS_H
#define NLTK_DMS_WORDS_H

#include "entries.h"

enum {
    FIRST_SLOTS = 1 << 16, /* Few, so that a short run touches little memory. */
    LATER_SLOTS = 1 << 18, /* At least: growing visits every word, and should be rare. */
    SLOTS_FOR_A_WORD = 4,  /* At least: so few words share a slot that probing is a rare branch. */
    LONGEST_KEPT_LEMMA = 40, /* What a cache line has left. */
    CACHE_BYTES = 56 << 20,  /* Past this, the cache is emptied before the next batch. */
};

/* A word type with one of its tags, and what follows from the two. */
typedef struct TaggedWord {
    struct TaggedWord *next; /* The same word with another tag. */
    const Entry *entry;      /* The converter's; NULL until it is needed. */
    uint16_t tag;
    uint8_t word_case; /* As the converter sees it. */
    bool has_lemma;
    uint8_t lemma_size;
    char lemma[LONGEST_KEPT_LEMMA];
} TaggedWord;

typedef struct {
    Identity identity;
    const Entry *entries[CONVERTER]; /* NULL until that model first tags the word. */
    TaggedWord *tagged;
    uint64_t selection; /* The key of its form in the selector's table, and its number there. */
    uint32_t lexicon_class;
    uint8_t word_case;
    uint8_t mark;
} Word;

typedef struct {
    Word **slots;
    size_t slot_count; /* A power of 2. */
    size_t word_count;
    Arena words;
    Arena entries;
    const Entry *boundaries[MODELS];
} Cache;

INLINE size_t cache_home(const Cache *cache, Identity identity) {
    return (size_t)hash_identity(identity) & (cache->slot_count - 1);
}

/* The slot that holds the word, or the free one where it belongs. The search starts at `home`. */
INLINE Word **cache_slot(const Cache *cache, Identity identity, size_t home) {
    size_t slot = home;
    while (cache->slots[slot] != NULL && !are_identical(cache->slots[slot]->identity, identity)) {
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

/* Put a word that has only its identity into its free slot. False if memory ran out. */
static bool cache_insert(Cache *cache, Word **slot, Identity identity) {
    Word *word = arena_take(&cache->words, sizeof *word);
    if (word == NULL) {
        return false;
    }
    *word = (Word){.identity = identity};
    *slot = word;
    cache->word_count++;
    return true;
}

/* A word with this tag, which is added if it is new. NULL if memory ran out. */
INLINE TaggedWord *cache_tagged(Cache *cache, Word *word, int tag) {
    TaggedWord **link = &word->tagged;
    while (*link != NULL && (*link)->tag != tag) {
        link = &(*link)->next;
    }
    if (*link == NULL) {
        *link = arena_take(&cache->words, sizeof **link);
        if (*link != NULL) {
            **link = (TaggedWord){.tag = (uint16_t)tag};
        }
    }
    return *link;
}

INLINE bool cache_is_full(const Cache *cache) {
    size_t slot_bytes = cache->slot_count * sizeof *cache->slots;
    return slot_bytes + cache->words.total + cache->entries.total > CACHE_BYTES;
}

/* Forget every word. */
static void cache_empty(Cache *cache) {
    free(cache->slots);
    cache->slots = NULL;
    cache->slot_count = 0;
    cache->word_count = 0;
    arena_reset(&cache->words);
    arena_reset(&cache->entries);
    memset(cache->boundaries, 0, sizeof cache->boundaries);
}

static void cache_free(Cache *cache) {
    free(cache->slots);
    arena_free(&cache->words);
    arena_free(&cache->entries);
}

#endif
