/* The steps from a text to its sentences, put together. */

#ifndef NLTK_DMS_TOKENIZE_SPLITTER_H
#define NLTK_DMS_TOKENIZE_SPLITTER_H

#include "layout.h"
#include "sentences.h"
#include "classify.h"

/* A walk through the sentences of a text. It marks each block's layout as it gets there. */
typedef struct {
    const Tokenizer *tokenizer;
    Classified *classified;
    ptrdiff_t position;
    ptrdiff_t block_end;
} Splitter;

static void enter_block(Splitter *splitter) {
    Classified *classified = splitter->classified;
    ptrdiff_t start = splitter->block_end;
    Slice rest = slice(all_classes(classified), start, classified->size);
    ptrdiff_t size = block_size(splitter->tokenizer, rest);
    size = size ? size : rest.size;
    mark_breaks(splitter->tokenizer, classified->classes + start, size);
    mask_placeholders(classified->classes + start, size);
    splitter->block_end = start + size;
}

/* The next sentence's span in the classes. It is empty after the last. */
static Span next_sentence(Splitter *splitter) {
    for (;;) {
        Slice so_far = slice(all_classes(splitter->classified), 0, splitter->block_end);
        ptrdiff_t start = skip(so_far, splitter->position, SPACES);
        splitter->position = start;
        if (start < so_far.size) {
            Slice rest = slice(so_far, start, so_far.size);
            splitter->position += sentence_size(splitter->tokenizer, rest);
            return (Span){start, splitter->position};
        }
        if (start == splitter->classified->size) {
            return (Span){start, start};
        }
        enter_block(splitter);
    }
}

/* The same walk, in spans of the text that between them hold every character but white space. */
typedef struct {
    Splitter splitter;
    const Characters *text;
    Span sentence; /* The next sentence, in the classes. */
    ptrdiff_t cut; /* Where the text that has not been handed out starts. */
} TextSplitter;

static TextSplitter split_text(const Tokenizer *tokenizer, const Characters *text,
                               Classified *classified) {
    TextSplitter walk = {.splitter = {.tokenizer = tokenizer, .classified = classified},
                         .text = text};
    walk.sentence = next_sentence(&walk.splitter);
    return walk;
}

static Span without_white_space(const Characters *text, Span span) {
    while (span.start < span.end && text_is_space(text, span.start)) {
        span.start++;
    }
    while (span.start < span.end && text_is_space(text, span.end - 1)) {
        span.end--;
    }
    return span;
}

/* The next sentence's span in the text. It is empty after the last. */
static Span next_text_sentence(TextSplitter *walk) {
    const Classified *classified = walk->splitter.classified;
    Span following = next_sentence(&walk->splitter);
    ptrdiff_t cut = walk->text->size;
    if (following.start < following.end) {
        /* Invisible characters stay with the word that they touch. */
        cut = text_span(classified, walk->sentence).end;
        while (cut < origin(classified, following.start) && !text_is_space(walk->text, cut)) {
            cut++;
        }
    }
    Span span = {walk->cut, cut};
    walk->sentence = following;
    walk->cut = cut;
    return without_white_space(walk->text, span);
}

/* The end in the text of the last complete block of a text, or 0. */
static ptrdiff_t last_block_end(const Tokenizer *tokenizer, const Classified *classified) {
    ptrdiff_t end = 0;
    ptrdiff_t size;
    do {
        size = block_size(tokenizer, slice(all_classes(classified), end, classified->size));
        end += size;
    } while (size);
    return end ? origin(classified, end - 1) + 1 : 0;
}

#endif
