/* A segmenter's model. Once it is read, nothing changes it. */

#ifndef NLTK_DMS_SEGMENTER_MODEL_H
#define NLTK_DMS_SEGMENTER_MODEL_H

#include "../common/keytable.h"
#include "segment.h"

/* As in model/characters.py. */
enum { TYPE_BITS = 7, IS_MARK = 8, IS_SPACE = 16, JOINER = 0x200D };

/* As in model/dictionary.py. */
enum { MISSING = 0, WORD = 2, LONGEST_WORD = 32, LENGTH_BITS = 6 };

/* As in model/segmenter.py: a weight is stored as a number that is so much larger. */
enum { WEIGHT_ZERO = 1 << 23 };

/* What an attribute is read from: the character, its type, or the set of the lengths of the
   dictionary's words that start at, end at or span the gap before it. */
enum { FROM_CHAR, FROM_TYPE, FROM_STARTS, FROM_ENDS, FROM_SPANS, SOURCE_COUNT };

enum { MOST_ATTRIBUTES = 17 }; /* The character, its type, and five for each set of lengths. */

/* Any attribute but the character has at most 7 values. So a *code* of 3 bits stands for one of
   them, or for BOUNDARY. */
enum { CODE_BITS = 3, CODE_MASK = (1 << CODE_BITS) - 1, BOUNDARY_CODE = CODE_MASK };

typedef struct {
    int source;
    bool can_be_absent;
    bool needs_values;               /* Whether a hashed template uses it. Others use its codes. */
    uint8_t codes[1 << LENGTH_BITS]; /* By what the source gives. */
    uint64_t values[1 << CODE_BITS]; /* By code. */
} Attribute;

typedef struct {
    uint64_t multiplier;
    int attribute;
    int offset;
    bool can_be_absent;
} Atom;

/* A template is *direct* if it has an array of weights (see direct.h), and *hashed* if its
   features are looked up in the model's table. */
typedef struct {
    uint64_t seed;
    int atom_count;
    Atom atoms[MOST_ATOMS];
    int32_t *direct_weights;
} Template;

struct Segmenter {
    KeyTable weights;
    KeyTable dictionary;
    uint8_t *properties; /* Of each code point. */
    int attribute_count;
    int template_count;
    Attribute attributes[MOST_ATTRIBUTES];
    Template templates[MOST_TEMPLATES];
};

/* A feature's weight, or 0 if the model lacks it. No branch: a processor could not predict it. */
INLINE int32_t feature_weight(const Segmenter *model, uint64_t key) {
    int32_t number = (int32_t)table_number(&model->weights, key);
    int32_t all_ones_if_found = -(number != 0);
    return (number - WEIGHT_ZERO) & all_ones_if_found;
}

static bool is_valid_attribute(const CodedAttributeSpec *spec) {
    bool has_source = spec->source >= 0 && spec->source < SOURCE_COUNT;
    bool codes_fit = spec->codes.size <= 1 << LENGTH_BITS;
    bool values_fit = spec->values.size <= BOUNDARY_CODE * sizeof(uint64_t);
    return has_source && codes_fit && values_fit;
}

static bool is_valid_model(const SegmenterSpec *spec) {
    bool is_valid =
        spec->properties.size == CODE_POINTS && spec->attribute_count <= MOST_ATTRIBUTES;
    for (size_t i = 0; is_valid && i < spec->attribute_count; i++) {
        is_valid = is_valid_attribute(&spec->attributes[i]);
    }
    return is_valid && are_valid_templates(spec->templates, 0, (int)spec->attribute_count);
}

static void read_attribute(Attribute *attribute, const CodedAttributeSpec *spec) {
    attribute->source = spec->source;
    for (size_t i = 0; i < spec->values.size / sizeof(uint64_t); i++) {
        attribute->values[i] = load_64(spec->values.bytes + i * sizeof(uint64_t));
    }
    attribute->values[BOUNDARY_CODE] = BOUNDARY;
    for (size_t i = 0; i < spec->codes.size; i++) {
        attribute->codes[i] = (uint8_t)(spec->codes.bytes[i] & CODE_MASK);
        attribute->can_be_absent |= attribute->values[attribute->codes[i]] == ABSENT;
    }
}

static void read_template(Template *template, const TemplateSpec *spec, const Segmenter *model) {
    template->seed = spec->seed;
    template->atom_count = spec->atom_count;
    for (int place = 0; place < spec->atom_count; place++) {
        AtomSpec atom = spec->atoms[place];
        template->atoms[place] = (Atom){
            .multiplier = multiplier_at(place),
            .attribute = atom.attribute,
            .offset = atom.offset,
            .can_be_absent = model->attributes[atom.attribute].can_be_absent,
        };
    }
}

/* Fill a zeroed model. The caller frees it, whether or not this succeeds. */
static Status model_read(Segmenter *model, const SegmenterSpec *spec) {
    if (!is_valid_model(spec)) {
        return MALFORMED;
    }
    model->attribute_count = (int)spec->attribute_count;
    for (int i = 0; i < model->attribute_count; i++) {
        read_attribute(&model->attributes[i], &spec->attributes[i]);
    }
    model->template_count = (int)spec->templates.count;
    for (int i = 0; i < model->template_count; i++) {
        read_template(&model->templates[i], &spec->templates.items[i], model);
    }
    model->properties = copy_buffer(spec->properties);
    if (model->properties == NULL) {
        return NO_MEMORY;
    }
    Status status = table_build_with_numbers(&model->weights, spec->weights, PAYLOAD);
    if (status != OK) {
        return status;
    }
    return table_build_with_numbers(&model->dictionary, spec->dictionary, WORD);
}

static void model_free(Segmenter *model) {
    for (int i = 0; i < model->template_count; i++) {
        free(model->templates[i].direct_weights);
    }
    table_free(&model->weights);
    table_free(&model->dictionary);
    free(model->properties);
}

#endif
