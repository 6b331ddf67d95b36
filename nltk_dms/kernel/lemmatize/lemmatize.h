/* The lemmatiser's interface. It gives the same lemmas as decoding/lemmas.py. */

#ifndef NLTK_DMS_LEMMATIZE_H
#define NLTK_DMS_LEMMATIZE_H

#include "../common/host.h"

/* Which words keep their capitals, as in model/lemmas.py. That also has the tables' format. */
typedef enum { ALL_CAPITALS, UNLISTED_CAPITALS, NAMES_CAPITALS, KINDS_OF_CAPITALS } Capitals;

typedef struct {
    Text words;
    Text endings;
    int word_list; /* Its place among the word lists. */
    int capitals;
} TagLemmasSpec;

typedef struct {
    const TagLemmasSpec *tags; /* By the tags' numbers. */
    size_t tag_count;
    Words word_lists;
} LemmatizerSpec;

/* It keeps nothing of its spec and never changes, so threads may share it. */
typedef struct Lemmatizer Lemmatizer;

/* The caller frees `*lemmatizer` in any case. */
Status lemmatizer_new(const LemmatizerSpec *spec, Lemmatizer **lemmatizer);
void lemmatizer_free(Lemmatizer *lemmatizer);
size_t lemmatizer_tag_count(const Lemmatizer *lemmatizer);

/* A lemma, and the memory in which it is worked out. It starts zeroed. */
typedef struct {
    Bytes text;
    Bytes lower_word;
    Bytes lower_lemma;
} Lemma;

/* Replace `lemma->text` with the lemma of a word that has this tag. */
Status lemmatize(const Lemmatizer *lemmatizer, Host *host, Text word, int tag, Lemma *lemma);
void lemma_free(Lemma *lemma);

#endif
