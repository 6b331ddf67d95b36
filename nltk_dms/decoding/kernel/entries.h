/* An entry is all that a model needs of one word type. Making one looks up every single template,
   so it is made once and cached. It runs without the GIL.

   With five summed offsets, six slots, two loose templates and up to 64 tags, an entry is:

       bytes   0 -   7   the sure tag, or NO_TAG
               8 -  55   the values in the slots: those of lower, lower.class, case, ...
              56 -  63   the row numbers of the loose templates: lower[-3] and lower.class[3]
              64 - 191   the sum for offset -2: what the word adds to the scores two words on
             192 - 319   the sum for offset -1: what it adds to those of the next word
             320 - 447   the sum for offset 0, with the bias: what it adds to its own
             448 - 575   the sum for offset 1
             576 - 703   the sum for offset 2

   A word's scores from all the single templates are then one sum from each of five entries, and
   two rows. */

#ifndef NLTK_DMS_ENTRIES_H
#define NLTK_DMS_ENTRIES_H

#include "scorer.h"

enum { NO_TAG = -1 };

typedef struct {
    int64_t sure_tag;
    uint64_t values[];
} Entry;

INLINE uint32_t *entry_loose_rows(const Scorer *scorer, const Entry *entry) {
    return (uint32_t *)((char *)entry + scorer->layout.loose_start);
}

INLINE Score *entry_sum(const Scorer *scorer, const Entry *entry, int number) {
    Score *sums = (Score *)((char *)entry + scorer->layout.sums_start);
    return sums + (size_t)number * scorer->weights.stride;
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
    draft->entry->sure_tag = (int64_t)table_find(&draft->scorer->sure, draft->word) - 1;
}

/* Step 3: make the key of each single template. */
static void draft_make_keys(Draft *draft) {
    const Templates single = draft->scorer->features.single;
    const RowIndex index = draft->scorer->weights.index;
    for (int i = 0; i < single.count; i++) {
        const Atom *atom = &single.items[i].words[0];
        uint64_t value = draft->values[atom->attribute];
        uint64_t key = (single.items[i].seed + value * atom->multiplier) * (value != ABSENT);
        draft->keys[i] = key;
        index_prefetch(&index, key);
    }
}

/* Step 4: find their rows. */
static void draft_find_rows(Draft *draft) {
    const Scorer *scorer = draft->scorer;
    find_rows(&scorer->weights, draft->keys, (size_t)scorer->features.single.count, draft->rows);
}

/* Step 5: add up the rows of each summed offset, and note the loose ones. */
static void draft_add_up(Draft *draft) {
    static const Score ZEROS[MOST_TAGS] = {0};
    const Scorer *scorer = draft->scorer;
    const EntryLayout *layout = &scorer->layout;
    for (int i = 0; i < layout->summed_count; i++) {
        Summed summed = layout->summed[i];
        const Score *start = summed.offset == 0 ? scorer->bias : ZEROS;
        Terms terms = {&start, draft->rows + summed.first, 1, summed.count};
        vectors.add_up(&terms, scorer->weights.stride, entry_sum(scorer, draft->entry, i));
    }
    uint32_t *loose_rows = entry_loose_rows(scorer, draft->entry);
    for (int i = 0; i < layout->loose_count; i++) {
        loose_rows[i] = index_find(&scorer->weights.index, draft->keys[layout->loose[i].single]);
    }
}

/* Finish the entries of all the drafts. */
static void drafts_finish(Drafts *drafts) {
    for (int i = 0; i < drafts->count; i++) {
        draft_look_up(&drafts->items[i]);
        draft_make_keys(&drafts->items[i]);
    }
    for (int i = 0; i < drafts->count; i++) {
        draft_find_rows(&drafts->items[i]);
    }
    for (int i = 0; i < drafts->count; i++) {
        draft_add_up(&drafts->items[i]);
    }
    drafts->count = 0;
}

/* Begin the entry of a word with these forms or, without forms, of what lies beyond a sentence.
   It can be read after `drafts_finish`. NULL if memory ran out. */
static const Entry *drafts_add(Drafts *drafts, Arena *arena, const Scorer *scorer,
                               const Forms *forms) {
    Entry *entry = arena_take(arena, scorer->layout.size);
    if (entry == NULL) {
        return NULL;
    }
    if (drafts->count == MOST_DRAFTS) {
        drafts_finish(drafts);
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
