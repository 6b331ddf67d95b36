/* Feature templates as the tagger and the segmenter are given them. features/templates.py defines
   the terms, and has the same limits. */

#ifndef NLTK_DMS_TEMPLATES_H
#define NLTK_DMS_TEMPLATES_H

#include "hashing.h"

enum { REACH = 8, MOST_ATOMS = 6, MOST_TEMPLATES = 255 };

typedef struct {
    int attribute; /* Its place among the model's attributes. */
    int offset;
} AtomSpec;

typedef struct {
    uint64_t seed;
    int atom_count;
    AtomSpec atoms[MOST_ATOMS];
} TemplateSpec;

typedef struct {
    const TemplateSpec *items;
    size_t count;
} TemplateSpecs;

/* What the value of the atom at this place of a template is multiplied by. */
static inline uint64_t multiplier_at(int place) {
    return mix((uint64_t)place + 1) | 1;
}

/* Whether the templates are within the limits, with attributes from `first` up to `end`. */
static inline bool are_valid_templates(TemplateSpecs templates, int first, int end) {
    bool is_valid = templates.count <= MOST_TEMPLATES;
    for (size_t i = 0; is_valid && i < templates.count; i++) {
        const TemplateSpec *template = &templates.items[i];
        is_valid = template->atom_count >= 0 && template->atom_count <= MOST_ATOMS;
        for (int place = 0; is_valid && place < template->atom_count; place++) {
            AtomSpec atom = template->atoms[place];
            bool has_attribute = atom.attribute >= first && atom.attribute < end;
            is_valid = has_attribute && atom.offset >= -REACH && atom.offset <= REACH;
        }
    }
    return is_valid;
}

#endif
