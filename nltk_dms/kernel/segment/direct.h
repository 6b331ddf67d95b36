/* Work done once, at load: short templates get an array of weights, which spares the hash table.

   The array's index is the atoms' codes side by side, the first atom's highest. For
   "type[-1] type[0] starts[0]":

       bits 8-6: the code of type[-1] | bits 5-3: of type[0] | bits 2-0: of starts[0]

   Then a template whose atoms all lie in another, as "type[0]" does in this one, is *folded*: its
   weights are added to the other's, and it costs nothing from then on. */

#ifndef NLTK_DMS_SEGMENTER_DIRECT_H
#define NLTK_DMS_SEGMENTER_DIRECT_H

#include "model.h"

enum { MOST_DIRECT_ATOMS = 4 }; /* An array is then 16 KB, and stays in the cache. */

static int direct_size(const Template *template) {
    return 1 << (CODE_BITS * template->atom_count);
}

/* One atom's code, out of an index into the template's array. */
static int code_in_index(const Template *template, int atom, int index) {
    int later_atoms = template->atom_count - 1 - atom;
    return (index >> (CODE_BITS * later_atoms)) & CODE_MASK;
}

static bool can_be_direct(const Segmenter *model, const Template *template) {
    for (int i = 0; i < template->atom_count; i++) {
        if (model->attributes[template->atoms[i].attribute].source == FROM_CHAR) {
            return false;
        }
    }
    return template->atom_count <= MOST_DIRECT_ATOMS;
}

/* The weight of the feature that an index stands for. */
static int32_t weight_at_index(const Segmenter *model, const Template *template, int index) {
    uint64_t key = template->seed;
    for (int i = 0; i < template->atom_count; i++) {
        const Atom *atom = &template->atoms[i];
        int code = code_in_index(template, i, index);
        uint64_t value = model->attributes[atom->attribute].values[code];
        if (value == ABSENT) {
            return feature_weight(model, ABSENT);
        }
        key += value * atom->multiplier;
    }
    return feature_weight(model, key);
}

static bool make_direct(const Segmenter *model, Template *template) {
    int size = direct_size(template);
    template->direct_weights = malloc((size_t)size * sizeof(int32_t));
    if (template->direct_weights == NULL) {
        return false;
    }
    for (int index = 0; index < size; index++) {
        template->direct_weights[index] = weight_at_index(model, template, index);
    }
    return true;
}

static void make_hashed(Segmenter *model, const Template *template) {
    for (int i = 0; i < template->atom_count; i++) {
        model->attributes[template->atoms[i].attribute].needs_values = true;
    }
}

/* Where an atom stands in a template, or -1. */
static int place_of_atom(const Template *template, const Atom *atom) {
    for (int i = 0; i < template->atom_count; i++) {
        const Atom *own = &template->atoms[i];
        if (own->attribute == atom->attribute && own->offset == atom->offset) {
            return i;
        }
    }
    return -1;
}

/* Another direct template that has all the atoms of `part`, or NULL. */
static Template *find_whole(Segmenter *model, const Template *part) {
    for (int t = 0; t < model->template_count; t++) {
        Template *whole = &model->templates[t];
        bool has_all = whole != part && whole->direct_weights != NULL;
        for (int i = 0; has_all && i < part->atom_count; i++) {
            has_all = place_of_atom(whole, &part->atoms[i]) >= 0;
        }
        if (has_all) {
            return whole;
        }
    }
    return NULL;
}

static void fold(const Template *part, Template *whole) {
    for (int index = 0; index < direct_size(whole); index++) {
        int part_index = 0;
        for (int i = 0; i < part->atom_count; i++) {
            int place = place_of_atom(whole, &part->atoms[i]);
            part_index = (part_index << CODE_BITS) | code_in_index(whole, place, index);
        }
        whole->direct_weights[index] += part->direct_weights[part_index];
    }
}

static void fold_templates(Segmenter *model) {
    /* From the last, because the last template takes the place of one that goes. */
    for (int t = model->template_count - 1; t >= 0; t--) {
        Template *part = &model->templates[t];
        Template *whole = part->direct_weights == NULL ? NULL : find_whole(model, part);
        if (whole != NULL) {
            fold(part, whole);
            free(part->direct_weights);
            model->template_count--;
            *part = model->templates[model->template_count];
        }
    }
}

/* Make each template direct or hashed, and fold those that can be. False if memory ran out. */
static bool plan_templates(Segmenter *model) {
    for (int t = 0; t < model->template_count; t++) {
        Template *template = &model->templates[t];
        if (!can_be_direct(model, template)) {
            make_hashed(model, template);
        } else if (!make_direct(model, template)) {
            return false;
        }
    }
    fold_templates(model);
    return true;
}

#endif
