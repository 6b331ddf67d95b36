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

   Words are stored in the order in which they come, so the common ones end up side by side. For the
   same reason, a full cache keeps the words that came *early*, and forgets only the *late* ones.
   That misses nearly as seldom as forgetting the least recently used, and needs no accounts. */

#ifndef NLTK_DMS_WORDS_H
#define NLTK_DMS_WORDS_H

#include "entries.h"

enum {
    FIRST_SLOTS = 1 << 16, /* Few, so that a short run touches little memory. */
    LATER_SLOTS = 1 << 18, /* At least: growing visits every word, and should be rare. */
    SLOTS_FOR_A_WORD = 4,  /* At least: so few words share a slot that probing is a rare branch. */
    LONGEST_KEPT_LEMMA = 40, /* What a cache line has left. */
    EARLY_BYTES = 40 << 20,  /* The words that come within so much memory are early. */
    CACHE_BYTES = 52 << 20,  /* Past this, words are forgotten before the next batch. */
    MOST_REFILLS = 16,       /* Then the early words go too, since the text may have changed. */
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

enum { EARLY, LATE, ARRIVALS };

typedef struct {
    Identity identity;
    const Entry *entries[CONVERTER]; /* NULL until that model first tags the word. */
    TaggedWord *tagged;
    uint64_t selection; /* The key of its form in the selector's table, and its number there. */
    uint32_t lexicon_class;
    uint8_t word_case;
    uint8_t mark;
    bool has_stand_in; /* Whether the converter sees that in its place. */
    uint8_t arrival;
} Word;

/* The memory of the early words or of the late ones, and of all that hangs from them. */
typedef struct {
    Arena words;
    Arena entries;
} Store;

typedef struct {
    Word **slots;
    size_t slot_count; /* A power of 2. */
    size_t word_count;
    Store stores[ARRIVALS];
    uint8_t arrival; /* Of the next new word. */
    int refills;     /* How often the late words have been forgotten. */
    const Entry *boundaries[MODELS];
    Word stand_ins[CASES]; /* Of these, only `tagged` is used. They count as early. */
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
    Word *word = arena_take(&cache->stores[cache->arrival].words, sizeof *word);
    if (word == NULL) {
        return false;
    }
    *word = (Word){.identity = identity, .arrival = cache->arrival};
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
        *link = arena_take(&cache->stores[word->arrival].words, sizeof **link);
        if (*link != NULL) {
            **link = (TaggedWord){.tag = (uint16_t)tag};
        }
    }
    return *link;
}

INLINE size_t store_size(const Store *store) {
    return store->words.total + store->entries.total;
}

static void store_empty(Store *store) {
    arena_reset(&store->words);
    arena_reset(&store->entries);
}

/* Forget every word. */
static void cache_empty(Cache *cache) {
    free(cache->slots);
    cache->slots = NULL;
    cache->slot_count = 0;
    cache->word_count = 0;
    store_empty(&cache->stores[EARLY]);
    store_empty(&cache->stores[LATE]);
    cache->arrival = EARLY;
    cache->refills = 0;
    memset(cache->boundaries, 0, sizeof cache->boundaries);
    memset(cache->stand_ins, 0, sizeof cache->stand_ins);
}

/* Each early word is put in again, since a late one may have pushed it from its home. The walk
   starts after a free slot, so it comes to a word's home before it comes to the word. */
static void forget_late_words(Cache *cache) {
    size_t free_slot = 0;
    while (cache->slots[free_slot] != NULL) {
        free_slot++;
    }
    for (size_t step = 1; step < cache->slot_count; step++) {
        Word **slot = &cache->slots[(free_slot + step) & (cache->slot_count - 1)];
        Word *word = *slot;
        *slot = NULL;
        if (word != NULL && word->arrival == EARLY) {
            *cache_slot(cache, word->identity, cache_home(cache, word->identity)) = word;
        } else if (word != NULL) {
            cache->word_count--;
        }
    }
    store_empty(&cache->stores[LATE]);
    cache->refills++;
}

/* Make room for a batch's new words. Nothing may point into the cache at this time. */
static void cache_make_room(Cache *cache) {
    const size_t early_size = store_size(&cache->stores[EARLY]);
    const size_t late_size = store_size(&cache->stores[LATE]);
    cache->arrival = early_size < EARLY_BYTES ? EARLY : LATE;
    if (early_size + late_size <= CACHE_BYTES) {
        return;
    }
    if (cache->refills < MOST_REFILLS && early_size <= CACHE_BYTES) {
        forget_late_words(cache);
    } else {
        cache_empty(cache);
    }
}

static void cache_free(Cache *cache) {
    free(cache->slots);
    for (int arrival = 0; arrival < ARRIVALS; arrival++) {
        arena_free(&cache->stores[arrival].words);
        arena_free(&cache->stores[arrival].entries);
    }
}

#endif
