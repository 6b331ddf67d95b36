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

/* Add the token at a span of the sentence. */
static inline bool add_token(const Cutting *cutting, const ScannedSentence *sentence, Span token,
                             bool is_surely_plain) {
    Tokens *tokens = cutting->tokens;
    if (!RESERVE(tokens->words, 1) || !RESERVE(tokens->norms, 1) || !RESERVE(tokens->offsets, 1)) {
        return false;
    }
    Span in_classes = {sentence->start + token.start, sentence->start + token.end};
    Span span = text_span(sentence->classified, in_classes);
    Span word = byte_span(cutting, span);
    PUSH(tokens->words, word);
    PUSH(tokens->norms, word);
    PUSH(tokens->offsets, span);
    return is_surely_plain || find_norm(cutting, sentence->classes, token);
}

/* Add the sentence's tokens. If it is plain as a whole, its plain words are their own norms. */
static bool add_tokens(const Cutting *cutting, const ScannedSentence *sentence, bool is_all_plain) {
    Slice classes = sentence->classes;
    ptrdiff_t first = skip(classes, 0, SPACES);
    ptrdiff_t start = first;
    bool ok = true;
    while (ok && start < classes.size) {
        ptrdiff_t end = plain_word_end(cutting->tokenizer, classes, start);
        if (end) {
            ok = add_token(cutting, sentence, (Span){start, end}, is_all_plain);
        } else {
            Cuts cuts;
            next_tokens(cutting->tokenizer, classes, start, start == first, &cuts);
            for (int i = cuts.count - 1; ok && i > 0; i--) {
                ok = add_token(cutting, sentence, (Span){cuts.edges[i], cuts.edges[i - 1]}, false);
            }
            end = cuts.edges[0];
        }
        start = skip(classes, end, SPACES);
    }
    return ok;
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
