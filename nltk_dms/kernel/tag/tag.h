/* The tagger's interface: words go in, and columns come out. It gives the same tags as
   decoding/reference.py. docs/kernel.md follows a word through the headers beside this one.

   Word tables, scorers and taggers keep nothing of their specs but the core's own objects, which
   must outlive them. They never change, so threads may share them. Each `_new` checks whatever it
   will use as an index, and its caller frees the result whether or not it succeeds. */

#ifndef NLTK_DMS_TAG_H
#define NLTK_DMS_TAG_H

#include "../common/host.h"
#include "../common/templates.h"
#include "../lemmatize/lemmatize.h"

/* Choose the widest vector instructions that the processor has, or those that `limit` names:
   "avx2", "sse2" or "portable". Returns their name. Call it once, before all else. */
const char *choose_instructions(const char *limit);

/* A table from words to strings, as in features/tables.py. Two models may share one. */
typedef struct WordTable WordTable;

Status word_table_new(Buffer entries, Words strings, WordTable **table);
void word_table_free(WordTable *table);

/* One linear model, laid out for decoding. decoding/specs.py has the same specs. */
typedef struct Scorer Scorer;

/* In an AtomSpec, in place of an attribute's number. */
enum { TAG_ATOM = -1, STYLE_ATOM = -2 };

typedef struct {
    int form;
    int cut;
    const WordTable *table; /* Or NULL. */
} AttributeSpec;

typedef struct {
    int form_count; /* With the user's own. */
    const AttributeSpec *attributes;
    size_t attribute_count;
    TemplateSpecs templates;
} FeaturesSpec;

/* The arrays of `Weights` in model/linear.py. From 256 tags on, sizes and columns have 16 bits. */
typedef struct {
    Buffer keys;
    Buffer sizes;
    Buffer columns;
    Buffer values;
} WeightsSpec;

typedef struct {
    int width;
    double margin;
} Beam;

/* The fields of `Network` in model/network.py, with its margin in units of a weight. */
typedef struct {
    TemplateSpecs templates;
    Buffer keys;
    Buffer vectors;
    Buffer hidden_weights;
    Buffer hidden_bias;
    Buffer context_rows;
    Buffer output_weights;
    Buffer output_bias;
    int linear_weight;
    int doubt_lead;
    double scale;
} NetworkSpec;

typedef struct {
    Words tags;
    FeaturesSpec features;
    WeightsSpec weights;
    Buffer exponentials; /* 32 bits each. */
    double unit;         /* The log probability that one unit of a step stands for. */
    Buffer sure;
    Beam beam;
    int early_lead;
    bool is_bidirectional;
    const NetworkSpec *network; /* Or NULL. */
} ModelSpec;

Status scorer_new(const ModelSpec *spec, Scorer **scorer);
void scorer_free(Scorer *scorer);

/* One model, or two and their selector; with a lexicon, and perhaps a converter to UPOS and a
 * lemmatiser. */
typedef struct Tagger Tagger;

/* The models' numbers. The host is told which of them asks. */
enum { SELECT = -1, DOMAIN_MODEL, GENERAL_MODEL, CONVERTER, MODELS };

typedef struct {
    bool is_cosine;
    Buffer words;
    uint32_t unknown;
    double threshold;
} SelectorSpec;

/* A *mask* has a byte for each of a model's tags, which is 0 if the tag is not allowed. */
typedef const uint8_t *Mask;

/* Each word has a *class*, which is 0 if the lexicon lacks it, and each class has a mask. */
typedef struct {
    Words words;
    const uint32_t *classes;
    size_t class_count;
    Buffer masks;
    Buffer upos_masks; /* If there is a converter. */
} LexiconSpec;

/* What the converter's classifier sees, as in `UposConverter` of model/dynamic.py. */
typedef struct {
    Words prefixes;  /* For each tag, what stands in front of a word that has it. */
    Words words;     /* The lower-case forms of those that it sees as they are. */
    Words stand_ins; /* For the other words, one for each case; or none, to see all as they are. */
} ConverterSpec;

typedef struct {
    const Scorer *scorers[MODELS]; /* All but the first may be NULL. */
    const SelectorSpec *selector;  /* Or NULL. */
    LexiconSpec lexicon;
    ConverterSpec converter;
    const Lemmatizer *lemmatizer; /* Or NULL. */
} TaggerSpec;

Status tagger_new(const TaggerSpec *spec, Tagger **tagger);
void tagger_free(Tagger *tagger);

/* The memory in which one thread runs one tagger, with its cache of words. NULL if memory ran
   out. */
typedef struct Workspace Workspace;

Workspace *workspace_new(const Tagger *tagger, Host *host);
void workspace_free(Workspace *workspace);

/* Whether a huge sentence has left so much memory in it that it is better freed than kept. */
bool workspace_is_oversized(const Workspace *workspace);

/* A position whose mask is not that of its word. */
typedef struct {
    size_t position;
    Mask allowed;
} Fixed;

typedef struct {
    Words words;
    const size_t *passage_ends; /* Passages follow each other, and no sentence spans two. */
    size_t passage_count;
    bool cuts_passages; /* Whether one may hold several sentences. */
    int model;          /* Or SELECT. */
    const Beam *wide;   /* For a search that scores every word; NULL for the model's own. */
    const Fixed *fixed;
    size_t fixed_count;
} Request;

/* The caller's arrays, with an item for each word. One that is NULL is not worked out. */
typedef struct {
    uint16_t *tags;
    uint16_t *upos;
    uint32_t *classes;
    bool *starts_sentence;
    /* By how much, in log probability, the best tag led the next when a left-to-right search came
       to the word. It is infinite for a word that was decided, or that may have only one tag. */
    float *margins;
    WordList *lemmas; /* It is appended to. */
} Columns;

Status tag_words(Workspace *workspace, const Request *request, Columns columns);

/* How much one sentence resembles the domain; 0 without a selector. */
Status measure_similarity(Workspace *workspace, Words words, double *similarity);

/* The next two read the lattice of a wide search of one sentence, which must be the last call on
   the workspace. Their results start zeroed, and the caller frees the vectors. */

typedef struct {
    int tag;
    double probability;
} Share;

/* Each word's shares, word after word. A tag may have several, which add up to its probability. */
typedef struct {
    VECTOR(Share) shares;
    Sizes ends;
} Probabilities;

Status find_probabilities(Workspace *workspace, Probabilities *probabilities);

/* The best sequences, best first: all the tags of one, then those of the next. */
typedef struct {
    VECTOR(uint16_t) tags;
    VECTOR(double) probabilities;
} Sequences;

Status find_best_sequences(Workspace *workspace, size_t most, Sequences *sequences);

#endif
