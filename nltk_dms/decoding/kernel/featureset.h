/* A feature set, with its templates sorted by what they need:

       constant  nothing: the bias;
       single    one attribute of one word, so the feature is found once for each word type;
       joint     several attributes, or the sentence's style;
       tagged    the tags of neighbours too.

   features/templates.py defines attributes and atoms, and has the limits below. */

#ifndef NLTK_DMS_FEATURESET_H
#define NLTK_DMS_FEATURESET_H

#include "forms.h"
#include "wordtable.h"

enum {
    REACH = 8,
    HISTORY = 4,
    LONGEST_CUT = 99,
    MOST_ATOMS = 6,
    MOST_TEMPLATES = 255,
    MOST_ATTRIBUTES = MOST_ATOMS * MOST_TEMPLATES,
};

/* In an AtomSpec, in place of an attribute's number. */
enum { TAG_ATOM = -1, STYLE_ATOM = -2 };

enum { NO_SLOT = -1 };

typedef struct {
    int form;
    int cut;
    WordTable *table; /* Or NULL. */
    int twin;         /* The first attribute with this form and cut, whose hash serves this too. */
    int slot;         /* Where an entry keeps its value, if a joint or tagged template needs it. */
} Attribute;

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
    int form_count;
    int slot_count;
    Template *templates;
    Templates constant;
    Templates single;
    Templates joint;    /* The styled ones last, since they do not fire in ordinary text. */
    int unstyled_count; /* Of the joint templates. */
    Templates tagged;
    uint64_t style_values[STYLES];
} Features;

static bool attribute_read(Features *features, int number, PyObject *spec) {
    static char *names[] = {"form", "cut", "table", NULL};
    Attribute *attribute = &features->attributes[number];
    PyObject *table;
    if (!read_fields(spec, "iiO", names, &attribute->form, &attribute->cut, &table)) {
        return false;
    }
    bool has_form = attribute->form >= 0 && attribute->form < features->form_count;
    bool has_cut = attribute->cut >= -LONGEST_CUT && attribute->cut <= LONGEST_CUT;
    if (!has_form || !has_cut || (table != Py_None && !Py_IS_TYPE(table, &WordTableType))) {
        return malformed("attributes");
    }
    if (table != Py_None) {
        attribute->table = (WordTable *)Py_NewRef(table);
    }
    attribute->slot = NO_SLOT;
    const Attribute *twin = features->attributes;
    while (twin->form != attribute->form || twin->cut != attribute->cut) {
        twin++;
    }
    attribute->twin = (int)(twin - features->attributes);
    return true;
}

/* Add the atom at this place of a template to those of its kind. */
static bool atom_read(Template *template, int place, PyObject *spec, int attribute_count) {
    static char *names[] = {"attribute", "offset", NULL};
    Atom atom = {.multiplier = mix((uint64_t)place + 1) | 1};
    if (!read_fields(spec, "ii", names, &atom.attribute, &atom.offset)) {
        return false;
    }
    int reach = atom.attribute == TAG_ATOM ? HISTORY : REACH;
    bool has_attribute = atom.attribute >= STYLE_ATOM && atom.attribute < attribute_count;
    if (!has_attribute || atom.offset < -reach || atom.offset > reach) {
        return malformed("templates");
    }
    if (atom.attribute == STYLE_ATOM) {
        template->style_multiplier += atom.multiplier;
        template->is_styled = true;
    } else if (atom.attribute == TAG_ATOM) {
        template->tags[template->tag_count] = atom;
        template->tag_count++;
    } else {
        template->words[template->word_count] = atom;
        template->word_count++;
    }
    return true;
}

static bool template_read(Template *template, PyObject *spec, int attribute_count) {
    static char *names[] = {"seed", "atoms", NULL};
    unsigned long long seed;
    PyObject *atoms;
    if (!read_fields(spec, "KO!", names, &seed, &PyTuple_Type, &atoms)) {
        return false;
    }
    if (PyTuple_GET_SIZE(atoms) > MOST_ATOMS) {
        return malformed("templates");
    }
    *template = (Template){.seed = seed};
    for (int place = 0; place < PyTuple_GET_SIZE(atoms); place++) {
        if (!atom_read(template, place, PyTuple_GET_ITEM(atoms, place), attribute_count)) {
            return false;
        }
    }
    return true;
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

/* Give a slot to each attribute that a joint or tagged template needs. */
static void assign_slots(Features *features, int count) {
    for (int i = features->constant.count + features->single.count; i < count; i++) {
        Template *template = &features->templates[i];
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
}

static bool attributes_read(Features *features, PyObject *specs) {
    Py_ssize_t count = PyTuple_GET_SIZE(specs);
    if (count > MOST_ATTRIBUTES) {
        return malformed("attributes");
    }
    features->attributes = calloc((size_t)count + 1, sizeof(Attribute));
    if (features->attributes == NULL) {
        return no_memory();
    }
    features->attribute_count = (int)count;
    for (int i = 0; i < count; i++) {
        if (!attribute_read(features, i, PyTuple_GET_ITEM(specs, i))) {
            return false;
        }
    }
    return true;
}

static bool templates_read(Features *features, PyObject *specs) {
    Py_ssize_t count = PyTuple_GET_SIZE(specs);
    if (count > MOST_TEMPLATES) {
        return malformed("templates");
    }
    features->templates = calloc((size_t)count + 1, sizeof(Template));
    if (features->templates == NULL) {
        return no_memory();
    }
    for (int i = 0; i < count; i++) {
        PyObject *spec = PyTuple_GET_ITEM(specs, i);
        if (!template_read(&features->templates[i], spec, features->attribute_count)) {
            return false;
        }
    }
    sort_templates(features, (int)count);
    assign_slots(features, (int)count);
    return true;
}

/* Read a FeaturesSpec into zeroed features, which the caller frees whether or not this succeeds. */
static bool features_read(Features *features, PyObject *spec) {
    static char *names[] = {"form_count", "attributes", "templates", "style_values", NULL};
    PyObject *attributes;
    PyObject *templates;
    const char *styles;
    Py_ssize_t styles_size;
    if (!read_fields(spec, "iO!O!y#", names, &features->form_count, &PyTuple_Type, &attributes,
                     &PyTuple_Type, &templates, &styles, &styles_size)) {
        return false;
    }
    if (features->form_count < BUILT_IN_FORMS || features->form_count > MOST_FORMS ||
        styles_size != sizeof features->style_values) {
        return malformed("features");
    }
    memcpy(features->style_values, styles, sizeof features->style_values);
    return attributes_read(features, attributes) && templates_read(features, templates);
}

static void features_free(Features *features) {
    for (int i = 0; i < features->attribute_count; i++) {
        Py_XDECREF(features->attributes[i].table);
    }
    free(features->attributes);
    free(features->templates);
}

#endif
