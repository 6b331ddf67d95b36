/* A feature set, from backend.compile_features, with its templates sorted by what they need. */

enum { REACH = 8, HISTORY = 4, MOST_ATOMS = 6, MOST_TEMPLATES = 255 };
enum { MOST_ATTRIBUTES = MOST_ATOMS * MOST_TEMPLATES };
enum { TAG_ATOM = -1, STYLE_ATOM = -2 };

typedef struct { Table table; uint64_t *values; } WordTable;
typedef struct { int form, cut, table, slot; } Attribute; /* `slot` in an entry, from 1; or -1 */
typedef struct { uint64_t multiplier; int attribute, slot, offset; } Atom;

/* Atoms are kept by kind. The style's multiplier is 0 in a template that has no style. */
typedef struct {
    uint64_t seed, style;
    int word_count, tag_count;
    bool styled;
    Atom words[MOST_ATOMS], tags[MOST_ATOMS];
} Template;

/* `templates` holds four runs, which end where these say:
     constant: no atoms;
     single:   one attribute of one word, so the feature is found once for each word type;
     joint:    several words' attributes, or the style;
     tagged:   neighbours' tags too. */
typedef struct {
    WordTable *tables;
    Attribute *attributes;
    Template *templates;
    int table_count, attribute_count, form_count, slot_count;
    int constant_end, single_end, joint_end, tagged_end;
    uint64_t styles[STYLES];
    PyObject *python_forms;
} Features;

static void features_free(Features *f) {
    for (int i = 0; f->tables && i < f->table_count; i++) {
        free(f->tables[i].table.block);
        free(f->tables[i].values);
    }
    free(f->tables), free(f->attributes), free(f->templates);
    Py_XDECREF(f->python_forms);
}

static bool read_template(Template *template, PyObject *spec, int attribute_count) {
    unsigned long long seed;
    PyObject *atoms;
    if (!PyArg_ParseTuple(spec, "KO!", &seed, &PyTuple_Type, &atoms)) return false;
    if (PyTuple_GET_SIZE(atoms) > MOST_ATOMS) return malformed("templates");
    *template = (Template){.seed = seed};
    for (int i = 0; i < PyTuple_GET_SIZE(atoms); i++) {
        Atom atom = {.multiplier = mix((uint64_t)i + 1) | 1};
        if (!PyArg_ParseTuple(PyTuple_GET_ITEM(atoms, i), "ii", &atom.attribute, &atom.offset))
            return false;
        int reach = atom.attribute == TAG_ATOM ? HISTORY : REACH;
        if (atom.attribute < STYLE_ATOM || atom.attribute >= attribute_count ||
            atom.offset < -reach || atom.offset > reach)
            return malformed("templates");
        if (atom.attribute == STYLE_ATOM) template->style += atom.multiplier, template->styled = true;
        else if (atom.attribute == TAG_ATOM) template->tags[template->tag_count++] = atom;
        else template->words[template->word_count++] = atom;
    }
    return true;
}

static bool read_templates(Features *f, PyObject *specs) {
    int count = 0, *ends[] = {&f->constant_end, &f->single_end, &f->joint_end, &f->tagged_end};
    for (int run = 0; run < 4; *ends[run++] = count) {
        for (int i = 0; i < PyTuple_GET_SIZE(specs); i++) {
            Template t;
            if (!read_template(&t, PyTuple_GET_ITEM(specs, i), f->attribute_count)) return false;
            if (run != (t.tag_count ? 3 : t.styled || t.word_count > 1 ? 2 : t.word_count)) continue;
            for (int a = 0; run > 1 && a < t.word_count; a++) {
                Attribute *attribute = &f->attributes[t.words[a].attribute];
                if (attribute->slot < 0) attribute->slot = ++f->slot_count;
                t.words[a].slot = attribute->slot;
            }
            f->templates[count++] = t;
        }
    }
    return true;
}

/* `f` starts zeroed, and is freed by the caller whether or not this succeeds. */
static bool features_read(Features *f, PyObject *spec) {
    PyObject *tables, *attributes, *templates, *python_forms, *entries, *values;
    const char *styles;
    Py_ssize_t styles_size;
    if (!PyArg_ParseTuple(spec, "O!O!O!y#Oi", &PyTuple_Type, &tables, &PyTuple_Type, &attributes,
                          &PyTuple_Type, &templates, &styles, &styles_size, &python_forms,
                          &f->form_count))
        return false;
    f->python_forms = Py_NewRef(python_forms);
    if (PyTuple_GET_SIZE(templates) > MOST_TEMPLATES || styles_size != sizeof f->styles ||
        PyTuple_GET_SIZE(attributes) > MOST_ATTRIBUTES || f->form_count < BUILT_IN_FORMS ||
        f->form_count > MOST_FORMS)
        return malformed("features");
    memcpy(f->styles, styles, sizeof f->styles);
    f->table_count = (int)PyTuple_GET_SIZE(tables);
    f->attribute_count = (int)PyTuple_GET_SIZE(attributes);
    f->tables = calloc((size_t)f->table_count + 1, sizeof(WordTable));
    f->attributes = calloc((size_t)f->attribute_count + 1, sizeof(Attribute));
    f->templates = calloc((size_t)PyTuple_GET_SIZE(templates) + 1, sizeof(Template));
    if (!f->tables || !f->attributes || !f->templates) return no_memory();

    for (int i = 0; i < f->table_count; i++) {
        size_t count;
        if (!PyArg_ParseTuple(PyTuple_GET_ITEM(tables, i), "OO", &entries, &values) ||
            !(f->tables[i].values = copy_array(values, 8, &count)))
            return false;
        if (!count) return malformed("word tables");
        if (!table_build(&f->tables[i].table, entries, (int64_t)count - 1, NULL)) return false;
    }
    for (int i = 0; i < f->attribute_count; i++) {
        Attribute *a = &f->attributes[i];
        a->slot = -1;
        if (!PyArg_ParseTuple(PyTuple_GET_ITEM(attributes, i), "iii", &a->form, &a->cut, &a->table))
            return false;
        if (a->form < 0 || a->form >= f->form_count || a->table >= f->table_count || a->cut < -99)
            return malformed("attributes");
    }
    return read_templates(f, templates);
}

/* The value of each attribute of a word; without forms, of what lies beyond the sentence. */
static void attribute_values(const Features *f, const Forms *forms, uint64_t *values) {
    for (int i = 0; i < f->attribute_count; i++) {
        const Attribute *a = &f->attributes[i];
        values[i] = forms ? hash_text(cut_text(forms->texts[a->form], a->cut)) : BOUNDARY;
        if (a->table >= 0) PREFETCH(table_bucket(&f->tables[a->table].table, values[i]));
    }
    for (int i = 0; forms && i < f->attribute_count; i++) {
        if (f->attributes[i].table < 0 || values[i] == ABSENT) continue;
        const WordTable *words = &f->tables[f->attributes[i].table];
        values[i] = words->values[table_find(&words->table, values[i])];
    }
}
