/* A column of texts to a table with a row for each token, in the layout of Apache Arrow. */

#ifndef NLTK_DMS_TABLE_H
#define NLTK_DMS_TABLE_H

#include "../tokenize/tokenize.h"
#include "tag.h"

/* What a table is made with. The workspace and the host must belong together. */
typedef struct {
    const Tokenizer *tokenizer;
    Host *host;
    Workspace *workspace;
    int model;
    bool cuts_passages;
    const Lemmatizer *lemmatizer; /* The tagger's, or NULL for no lemmas. */
    /* The number that stands for each tag: for each class of the lexicon, `tag_count` of them. */
    const int16_t *tag_codes;
    size_t tag_count;
    const int16_t *upos_codes; /* For each of the converter's tags, or NULL for no UPOS. */
} TableMaker;

/* Text `i` runs from offset `i` to offset `i + 1`. They have 64 bits each. */
typedef struct {
    Buffer bytes;
    Buffer offsets;
    int64_t first_row;
} Texts;

/* String `i` runs from `offsets[i]` to `offsets[i + 1]`. */
typedef struct {
    VECTOR(int32_t) offsets;
    Bytes bytes;
} StringColumn;

/* It starts zeroed, and each call replaces what it holds. */
typedef struct {
    VECTOR(int64_t) rows;
    VECTOR(int32_t) sentences; /* Counted from 0 in each text. */
    StringColumn words;
    VECTOR(int16_t) tags;
    VECTOR(int16_t) upos;
    StringColumn lemmas;
    VECTOR(int32_t) starts; /* In characters. */
    VECTOR(int32_t) ends;

    /* The tokens that have been cut but not yet written, and their columns. */
    Tokens tokens;
    VECTOR(uint16_t) own_tags;
    VECTOR(uint16_t) own_upos;
    VECTOR(uint32_t) classes;
    WordList norm_lemmas;
    Bytes respelled;
    Lemma lemma;
} Table;

Status make_table(const TableMaker *maker, Texts texts, Table *table);
void table_columns_free(Table *table);

#endif
