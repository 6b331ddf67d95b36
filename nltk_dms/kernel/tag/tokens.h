/* The tokens and sentences that are being tagged. */

#ifndef NLTK_DMS_TOKENS_H
#define NLTK_DMS_TOKENS_H

#include "words.h"

enum { NO_RIVAL = UINT16_MAX }; /* No two scores are so far apart. */

typedef struct {
    Word *word;
    Mask allowed; /* NULL if it may have any tag. */
    /* around[0] is its entry, and around[-REACH] to around[REACH] are its neighbours'. */
    const Entry *const *around;
    int tag;
    uint16_t lead; /* Of its best score over the next, or NO_RIVAL; if margins are asked for. */
    uint8_t style; /* Of its sentence. */
    bool starts_sentence;
} Token;

typedef struct {
    Token *tokens;
    size_t length;
    int model;
} Sentence;

INLINE bool allows(const Token *token, int tag) {
    return token->allowed == NULL || token->allowed[tag] != 0;
}

/* The highest score of the tags that the token may have, given the highest of all. */
INLINE int top_allowed(const Scorer *scorer, const Token *token, const Score *scores, int top) {
    if (token->allowed == NULL) {
        return top;
    }
    int highest = NO_SCORE;
    for (int tag = 0; tag < scorer->weights.tag_count; tag++) {
        if (allows(token, tag) && scores[tag] > highest) {
            highest = scores[tag];
        }
    }
    return highest;
}

#endif
