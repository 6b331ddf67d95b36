/* The segmenter's steps put together. */

#include "direct.h"
#include "scoring.h"

Status segmenter_new(const SegmenterSpec *spec, Segmenter **segmenter) {
    *segmenter = calloc(1, sizeof **segmenter);
    if (*segmenter == NULL) {
        return NO_MEMORY;
    }
    Status status = model_read(*segmenter, spec);
    if (status != OK) {
        return status;
    }
    return plan_templates(*segmenter) ? OK : NO_MEMORY;
}

void segmenter_free(Segmenter *segmenter) {
    if (segmenter != NULL) {
        model_free(segmenter);
        free(segmenter);
    }
}

/* Fill in the code points, and a score of 0 for each. */
static bool decode_text(Text text, Segmentation *segmentation) {
    segmentation->code_points.size = 0;
    segmentation->scores.size = 0;
    if (!RESERVE(segmentation->code_points, text.size + 1)) {
        return false;
    }
    for (size_t byte = 0; byte < text.size;) {
        Character character = decode_character(text, byte);
        PUSH(segmentation->code_points, character.code_point);
        byte += character.size;
    }
    const size_t length = segmentation->code_points.size;
    if (!RESERVE(segmentation->scores, length + 1)) {
        return false;
    }
    memset(segmentation->scores.items, 0, (length + 1) * sizeof(int32_t));
    segmentation->scores.size = length;
    return true;
}

/* A word runs from a score above zero up to the next, or up to a space. */
static bool find_words(Text text, Segmentation *segmentation) {
    const int32_t *scores = segmentation->scores.items;
    WordList *words = &segmentation->words;
    word_list_empty(words);
    size_t count = 0;
    for (size_t i = 0; i < segmentation->scores.size; i++) {
        count += scores[i] > 0;
    }
    if (!append_text(&words->bytes, text) || !RESERVE(words->spans, count + 1)) {
        return false;
    }
    /* Every character writes the next start, so that no branch depends on where words end. */
    Span *spans = words->spans.items;
    size_t word = 0;
    size_t byte = 0;
    for (size_t i = 0; i < segmentation->scores.size; i++) {
        spans[word].start = (ptrdiff_t)byte;
        word += scores[i] > 0;
        byte += decode_character(text, byte).size;
        if (scores[i] != SKIP) {
            spans[word - 1].end = (ptrdiff_t)byte;
        }
    }
    words->spans.size = count;
    return true;
}

Status segment_text(const Segmenter *segmenter, Text text, Segmentation *segmentation) {
    Window *window = malloc(sizeof *window);
    bool ok = window != NULL && decode_text(text, segmentation);
    if (ok) {
        Characters characters = {segmentation->code_points.items,
                                 (ptrdiff_t)segmentation->code_points.size};
        score_text(segmenter, window, characters, segmentation->scores.items);
        ok = find_words(text, segmentation);
    }
    free(window);
    return ok ? OK : NO_MEMORY;
}

void segmentation_free(Segmentation *segmentation) {
    free(segmentation->code_points.items);
    free(segmentation->scores.items);
    word_list_free(&segmentation->words);
}
