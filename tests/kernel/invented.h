/* An invented host, tokeniser, tagger and segmenter, for tests that have no Python.

   The tagger's weights can be followed by hand:

       the, a          sure: DT
       ends in "s"     NNS 20
       ends in "ed"    VBD 20
       after DT        NN 10
       bias            VB 1

   Its converter gives NOUN for NN and NNS, and OTHER for the rest. */

#ifndef NLTK_DMS_INVENTED_H
#define NLTK_DMS_INVENTED_H

#include "../../nltk_dms/kernel/segment/segment.h"
#include "../../nltk_dms/kernel/tag/table.h"

#include <ctype.h>
#include <stdio.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

#define CHECK(condition)                                                                           \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "%s:%d: %s does not hold\n", __FILE__, __LINE__, #condition);          \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

/* The host. It knows ASCII, and takes every other character for a small letter. */

enum { SMALL_STAND_IN = 0xE0, SYMBOL_STAND_IN = 0xA7, FORMS_OF_A_WORD = 15 };

static inline bool answer_traits(Text character, Bytes *answer) {
    const int first = (uint8_t)character.bytes[0];
    const bool is_letter = first >= ASCII_END || isalpha(first);
    const bool is_alphanumeric = is_letter || isdigit(first);
    const bool is_space = first < ASCII_END && isspace(first);
    int stand_in = first >= ASCII_END ? SMALL_STAND_IN : isprint(first) ? first : SYMBOL_STAND_IN;
    if (is_space) {
        stand_in = first == ' ' || first == '\t' ? ' ' : '\n';
    }
    /* In the order of the bits in tokenize/characters.h. */
    const bool properties[] = {is_alphanumeric, is_space, is_alphanumeric, isdigit(first) != 0,
                               first < ASCII_END && is_alphanumeric};
    char traits[2] = {(char)stand_in, 0};
    for (size_t i = 0; i < COUNT_OF(properties); i++) {
        traits[1] |= (char)(properties[i] << i);
    }
    return append_text(answer, (Text){traits, sizeof traits});
}

/* Append a text so many times, as parts of an answer. */
static inline bool answer_parts(Text text, int count, Bytes *answer) {
    bool ok = true;
    for (int i = 0; ok && i < count; i++) {
        ok = append_text(answer, text) && append_text(answer, text_of("\xFF"));
    }
    return ok;
}

/* `context` is NULL, or counts the questions that it will still answer. */
static inline bool invented_answer(void *context, Question question, int model, Text subject,
                                   Bytes *answer) {
    (void)model;
    int *patience = context;
    if (patience != NULL) {
        if (*patience == 0) {
            return false;
        }
        *patience -= 1;
    }
    switch (question) {
    case CHARACTER_TRAITS:
        return answer_traits(subject, answer);
    case CHARACTER_FORMS:
        return answer_parts(subject, 3, answer) && answer_parts(text_of("x"), 1, answer);
    case WORD_FORMS:
        return answer_parts(text_of("word"), 1 + FORMS_OF_A_WORD, answer);
    default:
        return append_text(answer, subject);
    }
}

static inline WordList word_list_of(const char *const *words, size_t count) {
    WordList list = {0};
    for (size_t i = 0; i < count; i++) {
        CHECK(word_list_add(&list, text_of(words[i])));
    }
    return list;
}

/* The tokeniser. It knows one title, and its model never ends a sentence. */

static inline Tokenizer *invented_tokenizer(void) {
    Host host = {.answer = invented_answer};
    Tokenizer *tokenizer;
    CHECK(tokenizer_new(&host, &tokenizer) == OK);
    for (int list = 0; word_list_name(list) != NULL; list++) {
        if (strcmp(word_list_name(list), "titles") == 0) {
            CHECK(tokenizer_add_word(tokenizer, list, text_of("dr")) == OK);
        }
    }
    host_free(&host);
    return tokenizer;
}

/* The tagger. */

enum { DT, NN, NNS, VB, VBD, TAG_COUNT };
enum { OTHER, NOUN };
enum { LOWER_FORM = 2, HEAD_FORM = 5 }; /* As in tag/forms.h. */
enum { MOST_FEATURES = 8, EXPONENTIALS = 64 };

/* A weight of a template with at most one atom. */
typedef struct {
    uint64_t seed;
    const char *value; /* Or NULL. */
    uint8_t tag;
    int8_t weight;
} Feature;

static inline uint64_t feature_key(const Feature *feature) {
    uint64_t value = feature->value == NULL ? 0 : hash_text(text_of(feature->value));
    return (feature->seed + value * multiplier_at(0)) & ~PAYLOAD;
}

static inline int compare_features(const void *left, const void *right) {
    return (feature_key(left) > feature_key(right)) - (feature_key(left) < feature_key(right));
}

/* The arrays of a model. They hold no address, so a fuzzer may change any byte. */
typedef struct {
    TemplateSpec templates[4];
    int cuts[2];
    int forms[2];
    uint64_t keys[MOST_FEATURES];
    uint8_t sizes[MOST_FEATURES];
    uint8_t columns[MOST_FEATURES];
    int8_t values[MOST_FEATURES];
    uint32_t exponentials[EXPONENTIALS];
    uint64_t sure[2];
    Beam beam;
    double unit;
    int early_lead;
    uint8_t is_bidirectional;
} Arrays;

static inline void fill_arrays(Arrays *arrays, Feature *features, size_t count) {
    qsort(features, count, sizeof *features, compare_features);
    for (size_t i = 0; i < count; i++) {
        arrays->keys[i] = feature_key(&features[i]);
        arrays->sizes[i] = 1;
        arrays->columns[i] = features[i].tag;
        arrays->values[i] = features[i].weight;
    }
    const double scale = 0.25;
    for (int distance = 0; distance < EXPONENTIALS; distance++) {
        arrays->exponentials[distance] = (uint32_t)lround(exp(-distance * scale) * (1 << 30));
    }
    arrays->unit = scale / 256;
    arrays->beam = (Beam){3, 5};
}

#define SEED(number) mix(number)

enum { TAGGER_FEATURES = 4, CONVERTER_FEATURES = 3 };

static inline Arrays tagger_arrays(void) {
    Arrays arrays = {
        .forms = {LOWER_FORM, LOWER_FORM},
        .cuts = {-1, -2},
        .templates = {{SEED(1), 1, {{0, 0}}},
                      {SEED(2), 1, {{1, 0}}},
                      {SEED(3), 1, {{TAG_ATOM, -1}}},
                      {SEED(4), 0, {{0, 0}}}},
    };
    Feature features[TAGGER_FEATURES] = {
        {SEED(1), "s", NNS, 20},
        {SEED(2), "ed", VBD, 20},
        {SEED(3), "DT", NN, 10},
        {SEED(4), NULL, VB, 1},
    };
    fill_arrays(&arrays, features, TAGGER_FEATURES);
    uint64_t the = (hash_text(text_of("the")) & ~PAYLOAD) | (DT + 1);
    uint64_t a = (hash_text(text_of("a")) & ~PAYLOAD) | (DT + 1);
    arrays.sure[0] = LESSER(the, a);
    arrays.sure[1] = GREATER(the, a);
    return arrays;
}

static inline Arrays converter_arrays(void) {
    Arrays arrays = {
        .forms = {HEAD_FORM, HEAD_FORM},
        .templates = {{SEED(1), 1, {{0, 0}}}, {SEED(4), 0, {{0, 0}}}},
    };
    Feature features[CONVERTER_FEATURES] = {
        {SEED(1), "nn", NOUN, 9},
        {SEED(1), "nns", NOUN, 9},
        {SEED(4), NULL, OTHER, 1},
    };
    fill_arrays(&arrays, features, CONVERTER_FEATURES);
    return arrays;
}

static inline Status build_scorer(const Arrays *arrays, size_t feature_count, Words tags,
                                  Scorer **scorer) {
    const AttributeSpec attributes[] = {
        {arrays->forms[0], arrays->cuts[0], NULL},
        {arrays->forms[1], arrays->cuts[1], NULL},
    };
    const ModelSpec spec = {
        .tags = tags,
        .features = {FORMS_OF_A_WORD, attributes, 2, {arrays->templates, 4}},
        .weights = {{(const char *)arrays->keys, feature_count * sizeof(uint64_t)},
                    {(const char *)arrays->sizes, feature_count},
                    {(const char *)arrays->columns, feature_count},
                    {(const char *)arrays->values, feature_count}},
        .exponentials = {(const char *)arrays->exponentials, sizeof arrays->exponentials},
        .unit = arrays->unit,
        .sure = {(const char *)arrays->sure, arrays->sure[0] == 0 ? 0 : sizeof arrays->sure},
        .beam = arrays->beam,
        .early_lead = arrays->early_lead,
        .is_bidirectional = arrays->is_bidirectional != 0,
    };
    return scorer_new(&spec, scorer);
}

/* NNS loses an "s", except in "mice". The other tags keep the word. */
static inline Lemmatizer *invented_lemmatizer(void) {
    TagLemmasSpec tags[TAG_COUNT] = {0};
    tags[NNS].words = text_of("mice\tmouse\n");
    tags[NNS].endings = text_of("ies\ty\tie\ns\t\n");
    tags[NNS].capitals = NAMES_CAPITALS;
    const char *const lists[] = {"pie\notter\nroman\tname\n"};
    WordList word_lists = word_list_of(lists, 1);
    LemmatizerSpec spec = {tags, TAG_COUNT, words_of(&word_lists)};
    Lemmatizer *lemmatizer;
    CHECK(lemmatizer_new(&spec, &lemmatizer) == OK);
    word_list_free(&word_lists);
    return lemmatizer;
}

/* All that threads share. It starts zeroed. */
typedef struct {
    Tokenizer *tokenizer;
    Scorer *scorer;
    Scorer *converter;
    Lemmatizer *lemmatizer;
    Tagger *tagger;
} English;

/* Its lexicon lets "bus" be only NN. The caller frees it in any case. */
static inline Status build_english(English *english, const Arrays *arrays) {
    static const char *const TAGS[] = {"DT", "NN", "NNS", "VB", "VBD"};
    static const char *const PREFIXES[] = {"dt-", "nn-", "nns-", "vb-", "vbd-"};
    static const char *const LISTED[] = {"the", "cub"};
    static const char *const STAND_INS[] = {"<>", "<lower>", "<Title>", "<UPPER>", "<miXed>"};
    static const char *const UPOS[] = {"OTHER", "NOUN"};
    static const char *const LEXICON[] = {"bus"};
    static const uint32_t CLASSES[] = {1};
    static const char MASKS[2][TAG_COUNT] = {{1, 1, 1, 1, 1}, {[NN] = 1}};
    static const char UPOS_MASKS[2][2] = {{1, 1}, {1, 1}};
    WordList tags = word_list_of(TAGS, TAG_COUNT);
    WordList prefixes = word_list_of(PREFIXES, TAG_COUNT);
    WordList listed = word_list_of(LISTED, COUNT_OF(LISTED));
    WordList stand_ins = word_list_of(STAND_INS, COUNT_OF(STAND_INS));
    WordList upos = word_list_of(UPOS, 2);
    WordList lexicon = word_list_of(LEXICON, 1);

    const Arrays converter = converter_arrays();
    english->tokenizer = invented_tokenizer();
    english->lemmatizer = invented_lemmatizer();
    CHECK(build_scorer(&converter, CONVERTER_FEATURES, words_of(&upos), &english->converter) == OK);
    Status status = build_scorer(arrays, TAGGER_FEATURES, words_of(&tags), &english->scorer);
    if (status == OK) {
        const TaggerSpec spec = {
            .scorers = {english->scorer, NULL, english->converter},
            .lexicon = {words_of(&lexicon),
                        CLASSES,
                        2,
                        {(const char *)MASKS, sizeof MASKS},
                        {(const char *)UPOS_MASKS, sizeof UPOS_MASKS}},
            .converter = {words_of(&prefixes), words_of(&listed), words_of(&stand_ins)},
            .lemmatizer = english->lemmatizer,
        };
        status = tagger_new(&spec, &english->tagger);
    }
    word_list_free(&tags);
    word_list_free(&prefixes);
    word_list_free(&listed);
    word_list_free(&stand_ins);
    word_list_free(&upos);
    word_list_free(&lexicon);
    return status;
}

static inline void english_free(English *english) {
    tagger_free(english->tagger);
    lemmatizer_free(english->lemmatizer);
    scorer_free(english->converter);
    scorer_free(english->scorer);
    tokenizer_free(english->tokenizer);
}

/* All that one thread has to itself. */
typedef struct {
    Host host;
    Workspace *workspace;
    Table table;
} Worker;

static inline void worker_start(Worker *worker, const English *english) {
    *worker = (Worker){.host.answer = invented_answer};
    worker->workspace = workspace_new(english->tagger, &worker->host);
    CHECK(worker->workspace != NULL);
}

static inline void worker_free(Worker *worker) {
    workspace_free(worker->workspace);
    host_free(&worker->host);
    table_columns_free(&worker->table);
}

/* Make the worker's table of two texts: the bytes before `middle`, and the rest. */
static inline Status tabulate(Worker *worker, const English *english, Text text, size_t middle) {
    static const int16_t CODES[] = {DT, NN, NNS, VB, VBD, DT, NN, NNS, VB, VBD};
    static const int16_t UPOS_CODES[] = {OTHER, NOUN};
    const uint64_t offsets[] = {0, middle, text.size};
    const TableMaker maker = {
        .tokenizer = english->tokenizer,
        .host = &worker->host,
        .workspace = worker->workspace,
        .cuts_passages = true,
        .lemmatizer = english->lemmatizer,
        .tag_codes = CODES,
        .tag_count = TAG_COUNT,
        .upos_codes = UPOS_CODES,
    };
    const Texts texts = {text, {(const char *)offsets, sizeof offsets}, 0};
    return make_table(&maker, texts, &worker->table);
}

static inline Text string_at(const StringColumn *column, size_t i) {
    return text_in(column->bytes.items,
                   (Span){column->offsets.items[i], column->offsets.items[i + 1]});
}

/* The segmenter. A word starts at each "b", and after each space. */

static inline Segmenter *invented_segmenter(void) {
    enum { IS_SPACE = 16, WEIGHT_ZERO = 1 << 23 }; /* As in segment/model.h. */
    char *properties = calloc(CODE_POINTS, 1);
    CHECK(properties != NULL);
    properties[' '] = IS_SPACE;
    const uint64_t weight =
        feature_key(&(Feature){.seed = SEED(1), .value = "b"}) | (WEIGHT_ZERO + 5);
    const CodedAttributeSpec character = {0};
    const TemplateSpec template = {SEED(1), 1, {{0, 0}}};
    const SegmenterSpec spec = {
        .weights = {(const char *)&weight, sizeof weight},
        .properties = {properties, CODE_POINTS},
        .attributes = &character,
        .attribute_count = 1,
        .templates = {&template, 1},
    };
    Segmenter *segmenter;
    CHECK(segmenter_new(&spec, &segmenter) == OK);
    free(properties);
    return segmenter;
}

#endif
