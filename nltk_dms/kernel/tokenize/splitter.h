/* The steps from a text to its sentences, put together. */

#ifndef NLTK_DMS_TOKENIZE_SPLITTER_H
#define NLTK_DMS_TOKENIZE_SPLITTER_H

#include "layout.h"
#include "passages.h"
#include "sentences.h"
#include "sketch.h"

/* A walk through the sentences of a sketch. It marks each passage's layout as it gets there. */
typedef struct {
    const Tokenizer *tokenizer;
    Sketch *sketch;
    ptrdiff_t position;
    ptrdiff_t passage_end;
} Splitter;

static void enter_passage(Splitter *splitter) {
    Sketch *sketch = splitter->sketch;
    ptrdiff_t start = splitter->passage_end;
    Slice rest = slice(whole_sketch(sketch), start, sketch->size);
    ptrdiff_t size = passage_size(splitter->tokenizer, rest);
    size = size ? size : rest.size;
    mark_breaks(splitter->tokenizer, sketch->stand_ins + start, size);
    mask_placeholders(sketch->stand_ins + start, size);
    splitter->passage_end = start + size;
}

/* The next sentence's span in the sketch. It is empty after the last. */
static Span next_sentence(Splitter *splitter) {
    for (;;) {
        Slice so_far = slice(whole_sketch(splitter->sketch), 0, splitter->passage_end);
        ptrdiff_t start = skip(so_far, splitter->position, SPACES);
        splitter->position = start;
        if (start < so_far.size) {
            Slice rest = slice(so_far, start, so_far.size);
            splitter->position += sentence_size(splitter->tokenizer, rest);
            return (Span){start, splitter->position};
        }
        if (start == splitter->sketch->size) {
            return (Span){start, start};
        }
        enter_passage(splitter);
    }
}

/* The same walk, in spans of the text that between them hold every character but white space. */
typedef struct {
    Splitter splitter;
    const Characters *text;
    Span sentence; /* The next sentence, in the sketch. */
    ptrdiff_t cut; /* Where the text that has not been handed out starts. */
} TextSplitter;

static TextSplitter split_text(const Tokenizer *tokenizer, const Characters *text, Sketch *sketch) {
    TextSplitter walk = {.splitter = {.tokenizer = tokenizer, .sketch = sketch}, .text = text};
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
    const Sketch *sketch = walk->splitter.sketch;
    Span following = next_sentence(&walk->splitter);
    ptrdiff_t cut = walk->text->size;
    if (following.start < following.end) {
        /* Invisible characters stay with the word that they touch. */
        cut = text_span(sketch, walk->sentence).end;
        while (cut < origin(sketch, following.start) && !text_is_space(walk->text, cut)) {
            cut++;
        }
    }
    Span span = {walk->cut, cut};
    walk->sentence = following;
    walk->cut = cut;
    return without_white_space(walk->text, span);
}

/* The end in the text of the last complete passage of a sketch, or 0. */
static ptrdiff_t last_passage_end(const Tokenizer *tokenizer, const Sketch *sketch) {
    ptrdiff_t end = 0;
    ptrdiff_t size;
    do {
        size = passage_size(tokenizer, slice(whole_sketch(sketch), end, sketch->size));
        end += size;
    } while (size);
    return end ? origin(sketch, end - 1) + 1 : 0;
}

#endif
