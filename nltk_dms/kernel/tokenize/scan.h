/* A sentence's tokens as they were written, with their norms and their offsets. */

#ifndef NLTK_DMS_TOKENIZE_SCAN_H
#define NLTK_DMS_TOKENIZE_SCAN_H

#include "cutting.h"
#include "classify.h"
#include "words.h"

/* The sentence whose tokens are being added. */
typedef struct {
    const Classified *classified;
    ptrdiff_t start; /* In the classes. */
    Slice classes;
} ScannedSentence;

/* The norm of a straight quotation mark, or NULL for any other token. */
static const char *quote_norm(Slice sentence, Span token) {
    Slice classes = slice(sentence, token.start, token.end);
    bool is_single = classes.size == 1 && at(classes, 0) == '\'';
    bool is_double = (classes.size == 1 && at(classes, 0) == '"') ||
                     (classes.size == 2 && matches(classes, 0, "''"));
    if (is_single) {
        return opens_quotation(sentence, token) ? "`" : "'";
    }
    if (is_double) {
        return opens_quotation(sentence, token) ? "``" : "''";
    }
    return NULL;
}

/* Whether a span of the text is its own classes, with no underscore or line break. */
static inline bool is_plain(const Characters *text, Span span, Slice classes) {
    if (span.end - span.start != classes.size) {
        return false;
    }
    uint8_t exceptions = 0;
    for (ptrdiff_t i = 0; i < classes.size; i++) {
        uint8_t ascii = text->ascii[span.start + i];
        exceptions |= (ascii != classes.items[i]) | (ascii == '_') | (ascii == '\n');
    }
    return !exceptions;
}

static inline bool is_own_norm(const Characters *text, Span span) {
    unsigned shared = IS_OWN_NORM;
    for (ptrdiff_t i = span.start; i < span.end; i++) {
        shared &= traits_at(text, i).properties;
    }
    return shared != 0;
}

/* Give the last token its norm, if that is not the word. `token` is its span in the sentence.
 * The host's answer to WORD_NORM is the norm itself. */
static bool find_norm(const Cutting *cutting, Slice sentence, Span token) {
    Tokens *tokens = cutting->tokens;
    const size_t last = tokens->words.size - 1;
    const Span span = tokens->offsets.items[last];
    const Text word = word_at(words_in(tokens), last);
    const char *quote = quote_norm(sentence, token);
    Text norm;
    if (quote) {
        norm = text_of(quote);
    } else if (is_own_norm(cutting->text, span) ||
               is_plain(cutting->text, span, slice(sentence, token.start, token.end))) {
        return true;
    } else if (!ask(cutting->host, WORD_NORM, 0, word, &norm)) {
        return false;
    }
    if (are_equal(norm, word)) {
        return true;
    }
    if (!append_text(&tokens->bytes, norm)) {
        return false;
    }
    tokens->norms.items[last] = last_span(&tokens->bytes, norm.size);
    return true;
}

INLINE bool reserve_tokens(Tokens *tokens, size_t count) {
    return RESERVE(tokens->words, count) && RESERVE(tokens->norms, count) &&
           RESERVE(tokens->offsets, count);
}

/* Add the token at a span of the sentence, as its own norm. There must be room. */
INLINE void push_token(const Cutting *cutting, const ScannedSentence *sentence, Span token) {
    Tokens *tokens = cutting->tokens;
    Span in_classes = {sentence->start + token.start, sentence->start + token.end};
    Span span = text_span(sentence->classified, in_classes);
    Span word = byte_span(cutting, span);
    PUSH(tokens->words, word);
    PUSH(tokens->norms, word);
    PUSH(tokens->offsets, span);
}

enum { PLAIN_TOGETHER = 64 };

/* A shortcut for most tokens: ASCII's letters and digits before a blank, before a comma and a
   blank, or before the sentence's last stop. Note some such tokens in a row, and count them. */
INLINE size_t find_plain_tokens(const Tokenizer *tokenizer, Slice sentence, ptrdiff_t start,
                                Span *spans) {
    size_t count = 0;
    while (count + 2 <= PLAIN_TOGETHER) {
        const ptrdiff_t end = skip_ascii_words(sentence, start, false);
        if (end == start || is_fused(tokenizer, slice(sentence, start, end))) {
            return count;
        }
        spans[count] = (Span){start, end};
        spans[count + 1] = (Span){end, end + 1};
        const bool has_comma = sentence.items[end] == ',';
        const ptrdiff_t blank = end + has_comma;
        if (at(sentence, blank) != ' ') {
            const bool is_last = end + 1 == sentence.size && is_among(sentence.items[end], ".?!");
            return is_last ? count + 2 : count;
        }
        count += 1 + has_comma;
        start = blank + 1;
    }
    return count;
}

/* Add the sentence's tokens. If it is plain as a whole, its plain tokens are their own norms. */
static bool add_tokens(const Cutting *cutting, const ScannedSentence *sentence, bool is_all_plain) {
    const Slice classes = sentence->classes;
    const ptrdiff_t first = skip(classes, 0, SPACES);
    ptrdiff_t start = first;
    while (start < classes.size) {
        Span spans[PLAIN_TOGETHER];
        size_t count = find_plain_tokens(cutting->tokenizer, classes, start, spans);
        const bool are_own_norms = count > 0 && is_all_plain;
        if (count == 0) {
            Cuts cuts;
            next_tokens(cutting->tokenizer, classes, start, start == first, &cuts);
            for (int i = cuts.count - 1; i > 0; i--) {
                spans[count] = (Span){cuts.edges[i], cuts.edges[i - 1]};
                count++;
            }
        }
        if (!reserve_tokens(cutting->tokens, count)) {
            return false;
        }
        for (size_t i = 0; i < count; i++) {
            push_token(cutting, sentence, spans[i]);
            if (!are_own_norms && !find_norm(cutting, classes, spans[i])) {
                return false;
            }
        }
        start = skip(classes, spans[count - 1].end, SPACES);
    }
    return true;
}

/* Add the sentence at a span of a text. False on failure. */
static bool scan_sentence(const Cutting *cutting, const Classified *classified, Span span) {
    Tokens *tokens = cutting->tokens;
    ScannedSentence sentence = {
        .classified = classified,
        .start = span.start,
        .classes = slice(all_classes(classified), span.start, span.end),
    };
    bool is_all_plain = span.start < span.end &&
                        is_plain(cutting->text, text_span(classified, span), sentence.classes);
    if (!add_tokens(cutting, &sentence, is_all_plain) || !RESERVE(tokens->sentence_ends, 1)) {
        return false;
    }
    PUSH(tokens->sentence_ends, tokens->words.size);
    return true;
}

#endif
