/* A feature set, with its templates sorted by what they need:

       constant  nothing: the bias;
       single    one attribute of one word, so the feature is found once for each word type;
       joint     several attributes, or the sentence's style;
       tagged    the tags of neighbours too.

   features/templates.py defines attributes and atoms, and has the limits below. */

#ifndef NLTK_DMS_FEATURESET_H
#define NLTK_DMS_FEATURESET_H

#include "../common/keytable.h"
#include "forms.h"
#include "tag.h"

enum { HISTORY = 4, LONGEST_CUT = 99, MOST_ATTRIBUTES = MOST_ATOMS * MOST_TEMPLATES };

struct WordTable {
    KeyTable numbers;
    uint64_t *values; /* Of the string with each number. */
    size_t string_count;
};

Status word_table_new(Buffer entries, Words strings, WordTable **table) {
    *table = calloc(1, sizeof **table);
    if (*table == NULL) {
        return NO_MEMORY;
    }
    if (strings.count == 0) {
        return MALFORMED;
    }
    (*table)->values = calloc(strings.count, sizeof(uint64_t));
    if ((*table)->values == NULL) {
        return NO_MEMORY;
    }
    (*table)->string_count = strings.count;
    for (size_t i = 0; i < strings.count; i++) {
        (*table)->values[i] = hash_text(word_at(strings, i));
    }
    return table_build_with_numbers(&(*table)->numbers, entries, strings.count - 1);
}

void word_table_free(WordTable *table) {
    if (table != NULL) {
        table_free(&table->numbers);
        free(table->values);
        free(table);
    }
}

enum { NO_SLOT = -1 };

typedef struct {
    int form;
    int cut;
    const WordTable *table; /* Or NULL. */
    int twin;      /* The first attribute with this form and cut, whose hash serves this too. */
    int slot;      /* Where an entry keeps its value, if a joint or tagged template needs it. */
    int first_use; /* Among the uses. */
    int use_count;
} Attribute;

/* An attribute's use in a single template. */
typedef struct {
    uint64_t seed;
    int single; /* The template's place among the single ones. */
} Use;

typedef struct {
    uint64_t multiplier;
    int offset;
    int attribute;
    int slot;
} Atom;

typedef struct {
    uint64_t seed;
    uint64_t style_multiplier; /* 0 unless it is styled. */
    bool is_styled;
    int word_count;
    int tag_count;
    Atom words[MOST_ATOMS];
    Atom tags[MOST_ATOMS];
} Template;

typedef struct {
    const Template *items;
    int count;
} Templates;

/* In the order in which they are stored. */
typedef enum { CONSTANT, SINGLE, JOINT, STYLED_JOINT, TAGGED, TEMPLATE_KINDS } TemplateKind;

typedef struct {
    Attribute *attributes;
    int attribute_count;
    int tabled[MOST_ATTRIBUTES]; /* The numbers of those that have a table. */
    int tabled_count;
    int form_count;
    int slot_count;
    Template *templates;
    Templates constant;
    Templates single;
    Templates joint;    /* The styled ones last, since they do not fire in ordinary text. */
    int unstyled_count; /* Of the joint templates. */
    Templates tagged;
    Use uses[MOST_TEMPLATES]; /* Attribute by attribute. */
    uint64_t style_values[STYLES];
} Features;

static bool are_valid_features(const FeaturesSpec *spec) {
    bool is_valid = spec->form_count >= BUILT_IN_FORMS && spec->form_count <= MOST_FORMS &&
                    spec->attribute_count <= MOST_ATTRIBUTES;
    for (size_t i = 0; is_valid && i < spec->attribute_count; i++) {
        AttributeSpec attribute = spec->attributes[i];
        bool has_form = attribute.form >= 0 && attribute.form < spec->form_count;
        is_valid = has_form && attribute.cut >= -LONGEST_CUT && attribute.cut <= LONGEST_CUT;
    }
    return is_valid && are_valid_templates(spec->templates, STYLE_ATOM, (int)spec->attribute_count);
}

static Attribute attribute_of(const AttributeSpec *specs, int number) {
    const AttributeSpec spec = specs[number];
    int twin = 0;
    while (specs[twin].form != spec.form || specs[twin].cut != spec.cut) {
        twin++;
    }
    return (Attribute){
        .form = spec.form, .cut = spec.cut, .table = spec.table, .twin = twin, .slot = NO_SLOT};
}

/* A template whose atoms are sorted by their kind. */
static Template template_of(const TemplateSpec *spec) {
    Template template = {.seed = spec->seed};
    for (int place = 0; place < spec->atom_count; place++) {
        Atom atom = {
            .multiplier = multiplier_at(place),
            .offset = spec->atoms[place].offset,
            .attribute = spec->atoms[place].attribute,
        };
        if (atom.attribute == STYLE_ATOM) {
            template.style_multiplier += atom.multiplier;
            template.is_styled = true;
        } else if (atom.attribute == TAG_ATOM) {
            template.tags[template.tag_count] = atom;
            template.tag_count++;
        } else {
            template.words[template.word_count] = atom;
            template.word_count++;
        }
    }
    return template;
}

static TemplateKind kind_of(const Template *template) {
    if (template->tag_count > 0) {
        return TAGGED;
    }
    if (template->is_styled) {
        return STYLED_JOINT;
    }
    if (template->word_count > 1) {
        return JOINT;
    }
    return template->word_count == 1 ? SINGLE : CONSTANT;
}

/* By kind; then single templates by their offset, and the others by the number of their atoms. */
static int template_rank(const Template *template) {
    enum { RANKS_OF_A_KIND = 2 * REACH + 1 };
    int kind = (int)kind_of(template);
    int within = kind == SINGLE ? REACH + template->words[0].offset : template->word_count;
    return kind * RANKS_OF_A_KIND + within;
}

static int compare_templates(const void *left, const void *right) {
    return template_rank(left) - template_rank(right);
}

static void sort_templates(Features *features, int count) {
    qsort(features->templates, (size_t)count, sizeof(Template), compare_templates);
    int counts[TEMPLATE_KINDS] = {0};
    for (int i = 0; i < count; i++) {
        counts[kind_of(&features->templates[i])]++;
    }
    const Template *single = features->templates + counts[CONSTANT];
    const Template *joint = single + counts[SINGLE];
    const Template *tagged = joint + counts[JOINT] + counts[STYLED_JOINT];
    features->constant = (Templates){features->templates, counts[CONSTANT]};
    features->single = (Templates){single, counts[SINGLE]};
    features->joint = (Templates){joint, counts[JOINT] + counts[STYLED_JOINT]};
    features->unstyled_count = counts[JOINT];
    features->tagged = (Templates){tagged, counts[TAGGED]};
}

/* Make sure that entries keep the values of a template's attributes. */
static void give_slots(Features *features, Template *template) {
    for (int place = 0; place < template->word_count; place++) {
        Atom *atom = &template->words[place];
        Attribute *attribute = &features->attributes[atom->attribute];
        if (attribute->slot == NO_SLOT) {
            attribute->slot = features->slot_count;
            features->slot_count++;
        }
        atom->slot = attribute->slot;
    }
}

/* Give a slot to each attribute that a joint or tagged template needs. */
static void assign_slots(Features *features, int count) {
    for (int i = features->constant.count + features->single.count; i < count; i++) {
        give_slots(features, &features->templates[i]);
    }
}

static void list_uses(Features *features) {
    int count = 0;
    for (int number = 0; number < features->attribute_count; number++) {
        Attribute *attribute = &features->attributes[number];
        attribute->first_use = count;
        for (int i = 0; i < features->single.count; i++) {
            if (features->single.items[i].words[0].attribute == number) {
                features->uses[count] = (Use){features->single.items[i].seed, i};
                count++;
            }
        }
        attribute->use_count = count - attribute->first_use;
    }
}

/* Fill zeroed features, which the caller frees whether or not this succeeds. */
static Status features_read(Features *features, const FeaturesSpec *spec) {
    if (!are_valid_features(spec)) {
        return MALFORMED;
    }
    const int template_count = (int)spec->templates.count;
    features->form_count = spec->form_count;
    features->attribute_count = (int)spec->attribute_count;
    features->attributes = calloc(spec->attribute_count + 1, sizeof(Attribute));
    features->templates = calloc(spec->templates.count + 1, sizeof(Template));
    if (features->attributes == NULL || features->templates == NULL) {
        return NO_MEMORY;
    }
    for (int i = 0; i < features->attribute_count; i++) {
        features->attributes[i] = attribute_of(spec->attributes, i);
        if (spec->attributes[i].table != NULL) {
            features->tabled[features->tabled_count] = i;
            features->tabled_count++;
        }
    }
    for (int i = 0; i < template_count; i++) {
        features->templates[i] = template_of(&spec->templates.items[i]);
    }
    sort_templates(features, template_count);
    assign_slots(features, template_count);
    list_uses(features);
    for (int style = 0; style < STYLES; style++) {
        features->style_values[style] = hash_text(text_of(STYLE_NAMES[style]));
    }
    return OK;
}

static void features_free(Features *features) {
    free(features->attributes);
    free(features->templates);
}

#endif
