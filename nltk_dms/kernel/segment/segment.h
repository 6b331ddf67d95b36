/* The segmenter's interface. It gives the scores of pointwise/decoding/segmenting.py.

   At load, model.h reads the model and direct.h plans its templates. For each text, window.h reads
   a stretch of characters, matching.h finds the dictionary's words in it, and scoring.h sums each
   gap's weights. A word starts where a sum is above zero. */

#ifndef NLTK_DMS_SEGMENT_H
#define NLTK_DMS_SEGMENT_H

#include "../common/templates.h"

/* An attribute's value is `values[codes[what its source gives]]`. model.h lists the sources. */
typedef struct {
    int source;
    Buffer codes;  /* A byte each. */
    Buffer values; /* 64 bits each. */
} CodedAttributeSpec;

typedef struct {
    Buffer weights;    /* The entries of a word table, */
    Buffer dictionary; /* as are these. */
    Buffer properties; /* A byte for each code point. */
    const CodedAttributeSpec *attributes;
    size_t attribute_count;
    TemplateSpecs templates;
} SegmenterSpec;

/* It keeps nothing of its spec and never changes, so threads may share it. */
typedef struct Segmenter Segmenter;

/* The caller frees `*segmenter` in any case. */
Status segmenter_new(const SegmenterSpec *spec, Segmenter **segmenter);
void segmenter_free(Segmenter *segmenter);

/* A text's columns. It starts zeroed, and each call replaces what it holds. */
typedef struct {
    VECTOR(uint32_t) code_points;
    VECTOR(int32_t) scores; /* Of the gap before each character. */
    WordList words;
} Segmentation;

Status segment_text(const Segmenter *segmenter, Text text, Segmentation *segmentation);
void segmentation_free(Segmentation *segmentation);

#endif
