/* Finding the dictionary's words in a window: the twin of `match` in model/dictionary.py.

   A *probe* is a string of the window that may yet grow into a word. One starts at each character.
   All of them grow and are looked up together, so that none waits for memory on its own. */

#ifndef NLTK_DMS_SEGMENTER_MATCHING_H
#define NLTK_DMS_SEGMENTER_MATCHING_H

#include "window.h"

typedef struct {
    uint64_t number; /* What `hash_text` has made of its bytes before mixing them. */
    uint64_t key;
    int start;
} Probe;

INLINE uint64_t number_with_character(uint64_t number, Encoded character) {
    for (int shift = (int)character.bit_count - 8; shift >= 0; shift -= 8) {
        uint64_t byte = (character.bytes >> shift) & 0xFF;
        number = ((number << 8) | byte) % PRIME;
    }
    return number;
}

/* Grow each probe to this length, and start to fetch its bucket. */
INLINE void grow_probes(Probe *probes, int count, int length, const Window *window,
                        const KeyTable *dictionary) {
    for (int i = 0; i < count; i++) {
        Probe *probe = &probes[i];
        Encoded last = window->characters[probe->start + length - 1];
        if (length == 1) {
            probe->number = number_of_character(last);
        } else {
            probe->number = number_with_character(probe->number, last);
        }
        probe->key = mix(probe->number);
        table_prefetch(dictionary, probe->key);
    }
}

/* Mark the probes that are words, and return how many can still grow, which are moved to the
   front. No step branches on what was found, which a processor could not predict. */
INLINE int look_up_probes(Probe *probes, int count, int length, Window *window,
                          const KeyTable *dictionary) {
    int length_place = LESSER(length, LENGTH_BITS) - 1;
    int kept = 0;
    for (int i = 0; i < count; i++) {
        uint32_t found = table_number(dictionary, probes[i].key);
        uint8_t bit_if_word = (uint8_t)((found == WORD) << length_place);
        int start = probes[i].start;
        window->sources[FROM_STARTS][start] |= bit_if_word;
        window->sources[FROM_ENDS][start + length] |= bit_if_word;
        for (int inside = 1; inside < length; inside++) {
            window->sources[FROM_SPANS][start + inside] |= bit_if_word;
        }
        probes[kept] = probes[i];
        kept += found != MISSING;
    }
    return kept;
}

static void window_match_words(Window *window, const KeyTable *dictionary) {
    Probe probes[WINDOW_SIZE];
    int count = window->end - window->first;
    for (int i = 0; i < count; i++) {
        probes[i].start = window->first + i;
    }
    for (int length = 1; count > 0 && length <= LONGEST_WORD; length++) {
        /* The probes stay in order, so only the last can have reached the end. */
        if (probes[count - 1].start + length > window->end) {
            count--;
        }
        grow_probes(probes, count, length, window, dictionary);
        count = look_up_probes(probes, count, length, window, dictionary);
    }
}

#endif
