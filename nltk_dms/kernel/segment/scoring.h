/* The score of the gap before each character: the twin of `Reference.scores` in
   decoding/segmenting.py. */

#ifndef NLTK_DMS_SEGMENTER_SCORING_H
#define NLTK_DMS_SEGMENTER_SCORING_H

#include "matching.h"

/* The scores where there is no choice. */
#define CUT INT32_MAX
#define KEEP (-CUT)
#define SKIP INT32_MIN

static void add_direct_weights(const Template *template, const Window *window, int32_t *scores) {
    const int count = window->gap_count;
    const int32_t *weights = template->direct_weights;
    uint16_t indexes[STRETCH];
    memset(indexes, 0, (size_t)count * sizeof *indexes);
    for (int a = 0; a < template->atom_count; a++) {
        const Atom *atom = &template->atoms[a];
        const uint8_t *codes = window->codes[atom->attribute] + MARGIN + atom->offset;
        for (int i = 0; i < count; i++) {
            indexes[i] = (uint16_t)((indexes[i] << CODE_BITS) | codes[i]);
        }
    }
    for (int i = 0; i < count; i++) {
        scores[i] += weights[indexes[i]];
    }
}

/* A hashed template's key at each gap, as `Template.column` in features/templates.py finds it. */
static void find_keys(const Template *template, const Window *window, uint64_t *restrict keys) {
    const int count = window->gap_count;
    for (int i = 0; i < count; i++) {
        keys[i] = template->seed;
    }
    for (int a = 0; a < template->atom_count; a++) {
        const Atom *atom = &template->atoms[a];
        const uint64_t *values = window->values[atom->attribute] + MARGIN + atom->offset;
        const uint64_t multiplier = atom->multiplier;
        for (int i = 0; i < count; i++) {
            keys[i] += values[i] * multiplier;
        }
    }
    /* Only a flag is ever absent, so most templates are spared this pass. */
    for (int a = 0; a < template->atom_count; a++) {
        const Atom *atom = &template->atoms[a];
        const uint64_t *values = window->values[atom->attribute] + MARGIN + atom->offset;
        for (int i = 0; atom->can_be_absent && i < count; i++) {
            keys[i] = values[i] == ABSENT ? ABSENT : keys[i];
        }
    }
}

/* Waiting for memory is most of the work. So a hashed template's weights are added only while
   those of the next are being fetched, and until then its keys are *waiting*. */
static void add_weights(const Segmenter *model, const Window *window, int32_t *scores) {
    const int count = window->gap_count;
    uint64_t buffers[2][STRETCH];
    const uint64_t *waiting = NULL;
    for (int t = 0; t < model->template_count; t++) {
        const Template *template = &model->templates[t];
        if (template->direct_weights != NULL) {
            add_direct_weights(template, window, scores);
            continue;
        }
        uint64_t *keys = waiting == buffers[0] ? buffers[1] : buffers[0];
        find_keys(template, window, keys);
        for (int i = 0; i < count; i++) {
            table_prefetch(&model->weights, keys[i]);
            if (waiting != NULL) {
                scores[i] += feature_weight(model, waiting[i]);
            }
        }
        waiting = keys;
    }
    if (waiting != NULL) {
        for (int i = 0; i < count; i++) {
            scores[i] += feature_weight(model, waiting[i]);
        }
    }
}

static void score_run(const Segmenter *model, Window *window, Characters text, Span run,
                      int32_t *scores) {
    for (ptrdiff_t start = run.start; start < run.end; start += STRETCH) {
        window_read(window, model, text, run, start);
        if (model->dictionary.count > 0) {
            window_match_words(window, &model->dictionary);
        }
        window_find_attributes(window, model);
        add_weights(model, window, scores + start);
    }
    scores[run.start] = CUT;
    for (ptrdiff_t i = run.start + 1; i < run.end; i++) {
        bool is_mark = model->properties[character_at(text, i)] & IS_MARK;
        if (is_mark || character_at(text, i - 1) == JOINER) {
            scores[i] = KEEP;
        }
    }
}

INLINE bool is_space(const Segmenter *model, uint32_t character) {
    return model->properties[character] & IS_SPACE;
}

/* `scores` starts zeroed. It has one item more than the text, which is set to SKIP. */
static void score_text(const Segmenter *model, Window *window, Characters text, int32_t *scores) {
    ptrdiff_t start = 0;
    while (start < text.length) {
        Span run = {.start = start, .end = start};
        while (run.end < text.length && !is_space(model, character_at(text, run.end))) {
            run.end++;
        }
        score_run(model, window, text, run, scores);
        scores[run.end] = SKIP;
        start = run.end + 1;
    }
    scores[text.length] = SKIP;
}

#endif
