/* A text that is being cut, and where its tokens go. */

#ifndef NLTK_DMS_TOKENIZE_CUTTING_H
#define NLTK_DMS_TOKENIZE_CUTTING_H

#include "characters.h"
#include "tokenize.h"

typedef struct {
    const Tokenizer *tokenizer;
    Host *host;
    const Characters *text;
    Tokens *tokens;
    ptrdiff_t first_byte; /* Where the text's copy starts in the tokens' bytes. */
} Cutting;

/* Where some of the text's characters stand in the tokens' bytes. */
static inline Span byte_span(const Cutting *cutting, Span span) {
    ptrdiff_t start = cutting->first_byte + byte_at(cutting->text, span.start);
    ptrdiff_t end = cutting->first_byte + byte_at(cutting->text, span.end);
    return (Span){start, end};
}

#endif
