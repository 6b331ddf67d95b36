/* The making of entries. An entry is all that a model needs of one word type, and takes a look-up
   of every single template, so it is made once and cached.

   With six slots, no loose template, four summed offsets and up to 64 tags, an entry is:

       bytes   0 -   7   the sure tag, or NO_TAG
               8 -  15   the address of its excess
              16 -  63   the values in the slots: those of lower, lower.class, case, ...
                         (the row numbers of any loose templates come here)
              64 - 191   its own sum, for offset 0, with the bias: what it adds to its own scores
             192 - 255   the summed row for offset -2: what it adds to the scores two words on
             256 - 319   the summed row for offset -1: what it adds to those of the next word
             320 - 383   the summed row for offset 1
             384 - 447   the summed row for offset 2

   Touching new memory is much of what a new word costs, so a summed row has only a byte for each
   tag. What does not fit is the *excess*: a sum for each summed row. Most entries have none, and
   share ZEROS.

   A word's scores from all the single templates are then its own sum, and a summed row with its
   excess from each of four neighbours. */

#ifndef NLTK_DMS_ENTRIES_H
#define NLTK_DMS_ENTRIES_H

#include "scorer.h"

enum { NO_TAG = -1 };

static Score ZEROS[MOST_SUMS * MOST_TAGS]; /* Not const, so that it takes no room in the file. */

INLINE uint32_t *entry_loose_rows(const Scorer *scorer, const Entry *entry) {
    return (uint32_t *)((char *)entry + scorer->layout.loose_start);
}

INLINE Score *entry_own_sum(const Scorer *scorer, const Entry *entry) {
    return (Score *)((char *)entry + scorer->layout.own_start);
}

INLINE Weight *entry_summed_rows(const Scorer *scorer, const Entry *entry) {
    return (Weight *)((char *)entry + scorer->layout.summed_start);
}

/* An entry in the making. Each step prefetches what the next one reads, and several drafts take a
   step together, so that their waits for memory overlap. */
typedef struct {
    const Scorer *scorer;
    Entry *entry;
    uint64_t word; /* The value of the whole word; ABSENT for the boundary. */
    bool is_boundary;
    uint64_t keys[MOST_TEMPLATES]; /* For each single template, */
    const Weight *rows[MOST_TEMPLATES];
    uint64_t values[MOST_ATTRIBUTES]; /* and for each attribute. */
} Draft;

enum { MOST_DRAFTS = 8 };

typedef struct {
    Draft items[MOST_DRAFTS];
    int count;
    Score sums[MOST_SUMS * MOST_TAGS]; /* One draft's, on their way to its summed rows. */
} Drafts;

/* Step 1: hash each attribute's text. */
static void draft_hash(Draft *draft, const Forms *forms) {
    const Features *features = &draft->scorer->features;
    for (int i = 0; i < features->attribute_count; i++) {
        const Attribute *attribute = &features->attributes[i];
        uint64_t value = attribute->twin == i ? form_value(forms, attribute->form, attribute->cut)
                                              : draft->values[attribute->twin];
        draft->values[i] = value;
        if (attribute->table != NULL) {
            table_prefetch(&attribute->table->numbers, value);
        }
    }
    draft->word = form_value(forms, FORM_WORD, 0);
    table_prefetch(&draft->scorer->sure, draft->word);
}

/* Step 2: look the word up in the word tables, and among the sure words. */
static void draft_look_up(Draft *draft) {
    const Features *features = &draft->scorer->features;
    for (int i = 0; i < features->attribute_count; i++) {
        const Attribute *attribute = &features->attributes[i];
        if (draft->is_boundary) {
            draft->values[i] = BOUNDARY;
        } else if (attribute->table != NULL) {
            draft->values[i] = word_table_value(attribute->table, draft->values[i]);
        }
        if (attribute->slot != NO_SLOT) {
            draft->entry->values[attribute->slot] = draft->values[i];
        }
    }
    draft->entry->sure_tag = (int64_t)table_number(&draft->scorer->sure, draft->word) - 1;
}

/* Step 3: make the key of each single template. */
static void draft_make_keys(Draft *draft) {
    const Templates single = draft->scorer->features.single;
    const KeyTable index = draft->scorer->weights.index;
    for (int i = 0; i < single.count; i++) {
        const Atom *atom = &single.items[i].words[0];
        uint64_t value = draft->values[atom->attribute];
        uint64_t key = (single.items[i].seed + value * atom->multiplier) * (value != ABSENT);
        draft->keys[i] = key;
        table_prefetch(&index, key);
    }
}

/* Step 4: find their rows. */
static void draft_find_rows(Draft *draft) {
    const Scorer *scorer = draft->scorer;
    find_rows(&scorer->weights, draft->keys, (size_t)scorer->features.single.count, draft->rows);
}

/* Add up the rows of one offset, starting from these scores. */
INLINE void add_up_offset(const Draft *draft, Summed summed, const Score *start, Score *sum) {
    Terms terms = {&start, draft->rows + summed.first, 1, summed.count};
    vectors.add_up(&terms, draft->scorer->weights.stride, sum);
}

/* Step 5: add up the rows of each offset, and note the loose ones. */
static void draft_add_up(const Draft *draft, Score *sums) {
    const Scorer *scorer = draft->scorer;
    const EntryLayout *layout = &scorer->layout;
    for (int i = 0; i < layout->summed_count; i++) {
        add_up_offset(draft, layout->summed[i], ZEROS, sums + (size_t)i * scorer->weights.stride);
    }
    add_up_offset(draft, layout->own, scorer->bias, entry_own_sum(scorer, draft->entry));
    uint32_t *loose_rows = entry_loose_rows(scorer, draft->entry);
    for (int i = 0; i < layout->loose_count; i++) {
        loose_rows[i] = table_place(&scorer->weights.index, draft->keys[layout->loose[i].single]);
    }
}

/* Keep the low byte of each score as a weight. Returns whether that loses nothing. */
INLINE bool narrow(const Score *restrict sums, size_t count, Weight *restrict rows) {
    uint16_t bits = 0;
    for (size_t i = 0; i < count; i++) {
        rows[i] = (Weight)sums[i];
        bits |= (uint16_t)(sums[i] - INT8_MIN);
    }
    return bits <= UINT8_MAX;
}

/* Step 6: keep the sums of the summed offsets as rows and their excess. False if memory ran out. */
static bool draft_keep_sums(const Draft *draft, const Score *sums, Arena *arena) {
    const Scorer *scorer = draft->scorer;
    const size_t count = (size_t)scorer->layout.summed_count * scorer->weights.stride;
    Weight *rows = entry_summed_rows(scorer, draft->entry);
    if (narrow(sums, count, rows)) {
        draft->entry->excess = ZEROS;
        return true;
    }
    Score *excess = arena_take(arena, count * sizeof *excess);
    if (excess == NULL) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        excess[i] = (Score)(sums[i] - rows[i]);
    }
    draft->entry->excess = excess;
    return true;
}

/* Finish the entries of all the drafts. False if memory ran out, which leaves some unfit for use.
 */
static bool drafts_finish(Drafts *drafts, Arena *arena) {
    for (int i = 0; i < drafts->count; i++) {
        draft_look_up(&drafts->items[i]);
        draft_make_keys(&drafts->items[i]);
    }
    for (int i = 0; i < drafts->count; i++) {
        draft_find_rows(&drafts->items[i]);
    }
    bool ok = true;
    for (int i = 0; ok && i < drafts->count; i++) {
        draft_add_up(&drafts->items[i], drafts->sums);
        ok = draft_keep_sums(&drafts->items[i], drafts->sums, arena);
    }
    drafts->count = 0;
    return ok;
}

/* Begin the entry of a word with these forms or, without forms, of what lies beyond a sentence.
   It can be read after `drafts_finish`. NULL if memory ran out. */
static const Entry *drafts_add(Drafts *drafts, Arena *arena, const Scorer *scorer,
                               const Forms *forms) {
    Entry *entry = arena_take(arena, scorer->layout.size);
    if (entry == NULL) {
        return NULL;
    }
    if (drafts->count == MOST_DRAFTS && !drafts_finish(drafts, arena)) {
        return NULL;
    }
    Draft *draft = &drafts->items[drafts->count];
    drafts->count++;
    draft->scorer = scorer;
    draft->entry = entry;
    draft->word = ABSENT;
    draft->is_boundary = forms == NULL;
    if (forms != NULL) {
        draft_hash(draft, forms);
    }
    return entry;
}

#endif
