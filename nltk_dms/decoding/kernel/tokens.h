/* The tokens and sentences that are being tagged. */

#ifndef NLTK_DMS_TOKENS_H
#define NLTK_DMS_TOKENS_H

#include "words.h"

typedef struct {
    /* Reading gives these. */
    PyObject *text; /* The user's own string, to which the token holds a reference. */
    Word *word;
    PyObject *names;    /* The word's, unless the caller has fixed this position. */
    bool is_restricted; /* Whether some of the names are None. */

    /* Tagging gives these. */
    bool starts_sentence;
    uint8_t style; /* Of its sentence. */
    int tag;
    /* around[0] is its entry, and around[-REACH] to around[REACH] are its neighbours'. */
    const Entry *const *around;
} Token;

typedef struct {
    Token *tokens;
    size_t length;
    int model;
} Sentence;

INLINE bool allows(const Token *token, int tag) {
    return !token->is_restricted || PyTuple_GET_ITEM(token->names, tag) != Py_None;
}

/* The highest score of the tags that the token may have, given the highest of all. */
INLINE int top_allowed(const Token *token, const Score *scores, int top) {
    if (!token->is_restricted) {
        return top;
    }
    int highest = NO_SCORE;
    for (int tag = 0; tag < PyTuple_GET_SIZE(token->names); tag++) {
        if (allows(token, tag) && scores[tag] > highest) {
            highest = scores[tag];
        }
    }
    return highest;
}

/* A token's forms for the model with this number. It needs no GIL. */
static void token_forms(Forms *forms, const Token *token, int model) {
    if (token->word->given_forms != NULL) {
        given_forms(forms, PyTuple_GET_ITEM(token->word->given_forms, model));
    } else {
        Text text = {PyUnicode_DATA(token->text), (size_t)PyUnicode_GET_LENGTH(token->text)};
        ordinary_forms(forms, text);
    }
}

#endif
