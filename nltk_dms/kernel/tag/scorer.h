/* A scorer: one linear model, laid out for decoding. */

#ifndef NLTK_DMS_SCORER_H
#define NLTK_DMS_SCORER_H

#include "featureset.h"
#include "instructions.h"
#include "network.h"
#include "weights.h"

#include <stdio.h>

enum {
    FINE = 256,     /* A step of the search is in 256ths of a weight's unit. */
    TAG_BITS = 16,  /* A history holds tags, counted from 1, the latest lowest. */
    NEIGHBOURS = 2, /* A bidirectional model sees so many tags on either side, */
    PATTERNS = 16,  /* each known or not. */
    WORTH_A_SUM =
        4, /* A sum takes eight times the memory of a row's address, so it must replace several. */
    MOST_SUMS = 2 * REACH,
};

#define LARGEST_MARGIN 1e6
#define EXPONENTIAL_ONE 1073741824.0 /* 2 to the 30th. */

/* The single templates of one offset, whose rows an entry holds as one sum. */
typedef struct {
    int offset;
    int first;
    int count;
} Summed;

/* A single template whose offset has too few for a sum. An entry holds its row's address. */
typedef struct {
    int offset;
    int single;
} Loose;

/* All that a model needs of one word type. entries.h draws one, with what follows the values. */
typedef struct {
    int64_t sure_tag;
    const Score *excess;
    uint64_t values[];
} Entry;

/* What a model's entries hold, and where. */
typedef struct {
    Summed own;               /* Offset 0. */
    Summed summed[MOST_SUMS]; /* The other offsets. */
    Loose loose[MOST_TEMPLATES];
    int summed_count;
    int loose_count;
    size_t loose_start; /* In bytes. */
    size_t vector_start;
    size_t own_start;
    size_t summed_start;
    size_t size;
} EntryLayout;

struct Scorer {
    Features features;
    Weights weights;
    KeyTable sure; /* From a word to its sure tag, counted from 1. */
    Beam beam;
    int early_lead; /* By which the first stage decides, or 0 if it never does. */
    bool is_bidirectional;
    Network *network; /* Or NULL. */
    uint64_t pattern_keys[PATTERNS];
    uint64_t history_mask;
    uint64_t *tag_values;   /* BOUNDARY, then the value of each tag. */
    double unit;            /* The log probability that one unit of a step stands for. */
    uint32_t *exponentials; /* Of each distance below the top score, as in model/linear.py. */
    size_t exponential_count;
    EntryLayout layout;
    /* For each attribute with a table: for each of its strings, the number of each use's row. */
    uint32_t **rows_of_strings;
    Score bias[MOST_TAGS]; /* With NO_SCORE in the padding. */
};

static bool is_valid_beam(Beam beam) {
    return beam.width > 0 && beam.margin >= 0 && beam.margin <= LARGEST_MARGIN;
}

/* A beam's margin in the units of a step. */
INLINE int64_t margin_in_steps(const Scorer *scorer, Beam beam) {
    return (int64_t)(beam.margin / scorer->unit);
}

/* exp(score - top) for a score so far below the top, in units of 1 / EXPONENTIAL_ONE. */
INLINE uint32_t exponential(const Scorer *scorer, int distance) {
    size_t last = scorer->exponential_count - 1;
    return scorer->exponentials[(size_t)distance < last ? (size_t)distance : last];
}

/* The log of a sum of exponentials, in the units of a step. */
INLINE int64_t log_in_steps(const Scorer *scorer, uint64_t sum) {
    return (int64_t)(log((double)sum / EXPONENTIAL_ONE) / scorer->unit);
}

static Status scorer_read_scale(Scorer *scorer, const ModelSpec *spec) {
    scorer->unit = spec->unit;
    scorer->exponential_count = spec->exponentials.size / sizeof(uint32_t);
    scorer->exponentials = copy_buffer(spec->exponentials);
    if (scorer->exponentials == NULL) {
        return NO_MEMORY;
    }
    bool is_valid = scorer->exponential_count > 0 && scorer->exponentials[0] > 0;
    return is_valid && scorer->unit > 1e-9 ? OK : MALFORMED;
}

static Status scorer_read_tags(Scorer *scorer, Words tags) {
    scorer->tag_values = calloc(tags.count + 1, sizeof *scorer->tag_values);
    if (scorer->tag_values == NULL) {
        return NO_MEMORY;
    }
    scorer->tag_values[0] = BOUNDARY;
    for (size_t tag = 0; tag < tags.count; tag++) {
        scorer->tag_values[tag + 1] = hash_text(word_at(tags, tag));
    }
    return OK;
}

/* As in features/patterns.py. */
static void hash_patterns(Scorer *scorer) {
    for (int pattern = 0; pattern < PATTERNS; pattern++) {
        char name[32];
        snprintf(name, sizeof name, "pattern %d", pattern);
        scorer->pattern_keys[pattern] = hash_text(text_of(name)) & ~PAYLOAD;
    }
}

/* Check that the search can know the tags that the templates need, and keep those in a history. */
static bool plan_history(Scorer *scorer) {
    const Templates tagged = scorer->features.tagged;
    int length = 1;
    for (int i = 0; i < tagged.count; i++) {
        for (int place = 0; place < tagged.items[i].tag_count; place++) {
            int offset = tagged.items[i].tags[place].offset;
            bool is_known = scorer->is_bidirectional ? abs(offset) <= NEIGHBOURS
                                                     : offset < 0 && offset >= -HISTORY;
            if (!is_known) {
                return false;
            }
            length = -offset > length ? -offset : length;
        }
    }
    scorer->history_mask = UINT64_MAX >> TAG_BITS * (HISTORY - length);
    return true;
}

/* Decide which offsets get a sum. Offset 0 always does, and its sum includes the bias. */
static void plan_sums(EntryLayout *layout, Templates single) {
    int first = 0;
    for (int offset = -REACH; offset <= REACH; offset++) {
        int end = first;
        while (end < single.count && single.items[end].words[0].offset == offset) {
            end++;
        }
        if (offset == 0) {
            layout->own = (Summed){offset, first, end - first};
        } else if (end - first >= WORTH_A_SUM) {
            layout->summed[layout->summed_count] = (Summed){offset, first, end - first};
            layout->summed_count++;
        } else {
            for (int i = first; i < end; i++) {
                layout->loose[layout->loose_count] = (Loose){offset, i};
                layout->loose_count++;
            }
        }
        first = end;
    }
}

static void plan_entries(Scorer *scorer) {
    EntryLayout *layout = &scorer->layout;
    plan_sums(layout, scorer->features.single);
    layout->loose_start = sizeof(Entry) + (size_t)scorer->features.slot_count * sizeof(uint64_t);
    layout->vector_start = layout->loose_start + (size_t)layout->loose_count * sizeof(Weight *);
    size_t vector_end = layout->vector_start + (scorer->network == NULL ? 0 : VECTOR_SIZE);
    size_t stride = scorer->weights.stride;
    layout->own_start = (vector_end + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
    layout->summed_start = layout->own_start + stride * sizeof(Score);
    layout->size = layout->summed_start + (size_t)layout->summed_count * stride * sizeof(Weight);
}

static void sum_bias(Scorer *scorer) {
    const Weights *weights = &scorer->weights;
    const Templates constant = scorer->features.constant;
    const Weight *rows[MOST_TEMPLATES];
    for (int i = 0; i < constant.count; i++) {
        vectors.find_rows(weights, &constant.items[i].seed, 1, &rows[i]);
    }
    for (size_t tag = (size_t)weights->tag_count; tag < weights->stride; tag++) {
        scorer->bias[tag] = NO_SCORE;
    }
    const Score *start = scorer->bias;
    vectors.add_up(&(Terms){&start, rows, 1, constant.count}, weights->stride, scorer->bias);
}

/* The key of a single template's feature, from its attribute's value. */
INLINE uint64_t use_key(const Use *use, uint64_t value) {
    return use->seed + value * multiplier_at(0);
}

/* A table has few strings, so their rows are looked up once, and not for each word. */
static uint32_t *find_rows_of_strings(const Scorer *scorer, const Attribute *attribute) {
    const WordTable *table = attribute->table;
    const Use *uses = scorer->features.uses + attribute->first_use;
    uint32_t *numbers =
        calloc(table->string_count * (size_t)attribute->use_count + 1, sizeof *numbers);
    uint32_t *next = numbers;
    for (size_t string = 0; numbers != NULL && string < table->string_count; string++) {
        const uint64_t value = table->values[string];
        for (int i = 0; i < attribute->use_count; i++) {
            *next =
                value == ABSENT ? 0 : table_place(&scorer->weights.index, use_key(&uses[i], value));
            next++;
        }
    }
    return numbers;
}

static Status plan_tables(Scorer *scorer) {
    const Features *features = &scorer->features;
    scorer->rows_of_strings = calloc((size_t)features->attribute_count + 1, sizeof(uint32_t *));
    bool ok = scorer->rows_of_strings != NULL;
    for (int i = 0; ok && i < features->attribute_count; i++) {
        if (features->attributes[i].table != NULL) {
            scorer->rows_of_strings[i] = find_rows_of_strings(scorer, &features->attributes[i]);
            ok = scorer->rows_of_strings[i] != NULL;
        }
    }
    return ok ? OK : NO_MEMORY;
}

/* Copy the spec into a zeroed scorer. */
static Status scorer_read(Scorer *scorer, const ModelSpec *spec) {
    if (spec->early_lead < 0 || spec->early_lead > 1 << 16 || !is_valid_beam(spec->beam)) {
        return MALFORMED;
    }
    scorer->early_lead = spec->early_lead;
    scorer->beam = spec->beam;
    scorer->is_bidirectional = spec->is_bidirectional;
    Status status = features_read(&scorer->features, &spec->features);
    if (status == OK) {
        status = weights_read(&scorer->weights, &spec->weights, spec->tags.count);
    }
    if (status == OK) {
        status = scorer_read_tags(scorer, spec->tags);
    }
    if (status == OK) {
        status = scorer_read_scale(scorer, spec);
    }
    if (status == OK) {
        status = table_build_with_numbers(&scorer->sure, spec->sure, spec->tags.count);
    }
    if (status == OK && spec->network != NULL) {
        status = network_new(spec->network, &scorer->features, spec->tags.count, &scorer->network);
    }
    return status;
}

Status scorer_new(const ModelSpec *spec, Scorer **scorer) {
    *scorer = calloc(1, sizeof **scorer);
    Status status = *scorer == NULL ? NO_MEMORY : scorer_read(*scorer, spec);
    if (status != OK) {
        return status;
    }
    if (!plan_history(*scorer)) {
        return MALFORMED;
    }
    hash_patterns(*scorer);
    plan_entries(*scorer);
    sum_bias(*scorer);
    return plan_tables(*scorer);
}

void scorer_free(Scorer *scorer) {
    if (scorer == NULL) {
        return;
    }
    for (int i = 0; scorer->rows_of_strings != NULL && i < scorer->features.attribute_count; i++) {
        free(scorer->rows_of_strings[i]);
    }
    free(scorer->rows_of_strings);
    features_free(&scorer->features);
    weights_free(&scorer->weights);
    network_free(scorer->network);
    table_free(&scorer->sure);
    free(scorer->tag_values);
    free(scorer->exponentials);
    free(scorer);
}

#endif
