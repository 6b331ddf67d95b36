/* The making of entries. An entry is all that a model needs of one word type, and takes a look-up
   of every single template, so it is made once and cached.

   With six slots, no loose template, four summed offsets and up to 64 tags, an entry is:

       bytes   0 -   7   the sure tag, or NO_TAG
               8 -  15   the address of its excess
              16 -  63   the values in the slots: those of lower, lower.class, case, ...
                         (the rows' addresses of any loose templates come here, and then the
                         word's vector if the model has a network)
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
enum { NOT_YET_MADE = UINT8_MAX }; /* Starts the vector of a word that no doubt has needed. */

static Score ZEROS[MOST_SUMS * MOST_TAGS]; /* Not const, so that it takes no room in the file. */

INLINE const Weight **entry_loose_rows(const Scorer *scorer, const Entry *entry) {
    return (const Weight **)((char *)entry + scorer->layout.loose_start);
}

INLINE Activation *entry_vector(const Scorer *scorer, const Entry *entry) {
    return (Activation *)entry + scorer->layout.vector_start;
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
    Arena *arena;                       /* The entry's. */
    uint64_t word;                      /* The value of the whole word; ABSENT for the boundary. */
    uint32_t sure_place;                /* Its place among the sure words. */
    const Weight *rows[MOST_TEMPLATES]; /* For each single template. */

    /* The features that must be looked up, and their single templates. */
    uint64_t keys[MOST_TEMPLATES];
    uint8_t singles[MOST_TEMPLATES];
    size_t key_count;

    /* For each attribute, the value of its text, and that text's place in its table. */
    uint64_t values[MOST_ATTRIBUTES];
    uint32_t places[MOST_ATTRIBUTES];
} Draft;

enum { MOST_DRAFTS = 8 };

typedef struct {
    Draft items[MOST_DRAFTS];
    int count;
    Score sums[MOST_SUMS * MOST_TAGS]; /* One draft's, on their way to its summed rows. */
} Drafts;

/* Give an attribute its value, and note the keys of its single templates. */
INLINE void use_value(Draft *draft, const Attribute *attribute, uint64_t value) {
    const Scorer *scorer = draft->scorer;
    const Use *uses = scorer->features.uses + attribute->first_use;
    const int count = attribute->use_count;
    if (attribute->slot != NO_SLOT) {
        draft->entry->values[attribute->slot] = value;
    }
    if (value == ABSENT) {
        for (int i = 0; i < count; i++) {
            draft->rows[uses[i].single] = scorer->weights.rows;
        }
        return;
    }
    const KeyTable index = scorer->weights.index;
    const size_t first = draft->key_count;
    for (int i = 0; i < count; i++) {
        const uint64_t key = use_key(&uses[i], value);
        draft->keys[first + (size_t)i] = key;
        draft->singles[first + (size_t)i] = (uint8_t)uses[i].single;
        table_prefetch(&index, key);
    }
    draft->key_count = first + (size_t)count;
}

/* Step 1: hash each attribute's text. Without forms, the draft is of what lies beyond a sentence.
 */
static void draft_hash(Draft *draft, const Forms *forms) {
    const Features *features = &draft->scorer->features;
    draft->key_count = 0;
    draft->word = forms == NULL ? ABSENT : form_value(forms, FORM_WORD, 0);
    table_prefetch(&draft->scorer->sure, draft->word);
    for (int i = 0; i < features->attribute_count; i++) {
        const Attribute *attribute = &features->attributes[i];
        if (forms == NULL) {
            draft->values[i] = ABSENT; /* So that no table is asked. */
            use_value(draft, attribute, BOUNDARY);
            continue;
        }
        uint64_t value = attribute->twin == i ? form_value(forms, attribute->form, attribute->cut)
                                              : draft->values[attribute->twin];
        draft->values[i] = value;
        if (attribute->table != NULL && value != ABSENT) {
            table_prefetch(&attribute->table->numbers, value);
        } else {
            use_value(draft, attribute, value);
        }
    }
}

/* Step 2: find the word in the word tables and among the sure words, and the rows of the keys. */
static void draft_look_up(Draft *draft) {
    const Scorer *scorer = draft->scorer;
    const Features *features = &scorer->features;
    for (int i = 0; i < features->tabled_count; i++) {
        const int number = features->tabled[i];
        if (draft->values[number] != ABSENT) {
            const KeyTable *table = &features->attributes[number].table->numbers;
            draft->places[number] = table_place(table, draft->values[number]);
            PREFETCH(&table->numbers[draft->places[number]]);
        }
    }
    draft->sure_place = table_place(&scorer->sure, draft->word);
    const Weight *rows[MOST_TEMPLATES];
    vectors.find_rows(&scorer->weights, draft->keys, draft->key_count, rows);
    for (size_t i = 0; i < draft->key_count; i++) {
        draft->rows[draft->singles[i]] = rows[i];
    }
}

/* Give an attribute the value of its table's string, and that string's rows. */
INLINE void use_string(Draft *draft, int number) {
    const Scorer *scorer = draft->scorer;
    const Attribute *attribute = &scorer->features.attributes[number];
    const Use *uses = scorer->features.uses + attribute->first_use;
    const int count = attribute->use_count;
    const size_t string = attribute->table->numbers.numbers[draft->places[number]];
    const uint32_t *row_numbers = scorer->rows_of_strings[number] + string * (size_t)count;
    if (attribute->slot != NO_SLOT) {
        draft->entry->values[attribute->slot] = attribute->table->values[string];
    }
    for (int i = 0; i < count; i++) {
        const Weight *row = weights_row(&scorer->weights, row_numbers[i]);
        draft->rows[uses[i].single] = row;
        PREFETCH(row);
    }
}

/* Step 3: read what the tables say. */
static void draft_read_tables(Draft *draft) {
    const Scorer *scorer = draft->scorer;
    for (int i = 0; i < scorer->features.tabled_count; i++) {
        const int number = scorer->features.tabled[i];
        if (draft->values[number] != ABSENT) {
            use_string(draft, number);
        }
    }
    draft->entry->sure_tag = (int64_t)scorer->sure.numbers[draft->sure_place] - 1;
}

/* Add up the rows of one offset, starting from these scores. */
INLINE void add_up_offset(const Draft *draft, Summed summed, const Score *start, Score *sum) {
    Terms terms = {&start, draft->rows + summed.first, 1, summed.count};
    vectors.add_up(&terms, draft->scorer->weights.stride, sum);
}

/* Step 4: add up the rows of each offset, and note the loose ones. */
static void draft_add_up(const Draft *draft, Score *sums) {
    const Scorer *scorer = draft->scorer;
    const EntryLayout *layout = &scorer->layout;
    for (int i = 0; i < layout->summed_count; i++) {
        add_up_offset(draft, layout->summed[i], ZEROS, sums + (size_t)i * scorer->weights.stride);
    }
    add_up_offset(draft, layout->own, scorer->bias, entry_own_sum(scorer, draft->entry));
    const Weight **loose_rows = entry_loose_rows(scorer, draft->entry);
    for (int i = 0; i < layout->loose_count; i++) {
        loose_rows[i] = draft->rows[layout->loose[i].single];
    }
    if (scorer->network != NULL) {
        entry_vector(scorer, draft->entry)[0] = NOT_YET_MADE;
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

/* Step 5: keep the sums of the summed offsets as rows and their excess. False if memory ran out. */
static bool draft_keep_sums(const Draft *draft, const Score *sums) {
    const Scorer *scorer = draft->scorer;
    const size_t count = (size_t)scorer->layout.summed_count * scorer->weights.stride;
    Weight *rows = entry_summed_rows(scorer, draft->entry);
    if (narrow(sums, count, rows)) {
        draft->entry->excess = ZEROS;
        return true;
    }
    Score *excess = arena_take(draft->arena, count * sizeof *excess);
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
static bool drafts_finish(Drafts *drafts) {
    for (int i = 0; i < drafts->count; i++) {
        draft_look_up(&drafts->items[i]);
    }
    for (int i = 0; i < drafts->count; i++) {
        draft_read_tables(&drafts->items[i]);
    }
    bool ok = true;
    for (int i = 0; ok && i < drafts->count; i++) {
        draft_add_up(&drafts->items[i], drafts->sums);
        ok = draft_keep_sums(&drafts->items[i], drafts->sums);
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
    if (drafts->count == MOST_DRAFTS && !drafts_finish(drafts)) {
        return NULL;
    }
    Draft *draft = &drafts->items[drafts->count];
    drafts->count++;
    draft->scorer = scorer;
    draft->entry = entry;
    draft->arena = arena;
    draft_hash(draft, forms);
    return entry;
}

#endif
