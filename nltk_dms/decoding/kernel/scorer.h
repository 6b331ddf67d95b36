/* Scorer: one linear model, laid out for decoding. It never changes once built. */

typedef struct { int width; double margin; } Beam;

typedef struct {
    PyObject_HEAD
    Features features;
    Weights weights;
    Table sure;
    Beam beam;
    bool bidirectional;
    int early_lead; /* By which the first stage decides, or 0 if it never does. */
    uint64_t pattern_keys[16];
    double unit;            /* The log probability that one unit of a step stands for. */
    uint64_t history_mask;  /* A history holds tags, from 1, in 16 bits each, the latest lowest. */
    uint64_t *tag_values;   /* BOUNDARY, then the value of each tag. */
    uint32_t *exponentials;
    size_t exponential_count, entry_size;
    int offsets[2 * REACH + 1], offset_count; /* Those with enough single templates to sum. */
    int loose[MOST_TEMPLATES], loose_offsets[MOST_TEMPLATES], loose_count; /* The other ones. */
    int16_t start[MOST_TAGS]; /* The bias; INT16_MIN in the padding, which so never wins. */
} Scorer;

/* An entry is all that a model needs of one word type: its sure tag (from 1), the values that the
   joint and tagged templates use, the rows of the loose templates, and for each summed offset the sum of
   its rows. A sum takes 32 times a row number's memory, so it must stand for several. */
enum { SURE = 0, WORTH_A_SUM = 6 };

INLINE uint32_t *entry_rows(const Scorer *s, const uint64_t *entry) {
    return (uint32_t *)(entry + 1 + s->features.slot_count);
}

INLINE int16_t *entry_sums(const Scorer *s, const uint64_t *entry, int offset_number) {
    return (int16_t *)(entry_rows(s, entry) + s->loose_count) + offset_number * s->weights.stride;
}

static void entry_fill(const Scorer *s, const Forms *forms, uint64_t *entry) {
    const Features *f = &s->features;
    const Template *singles = f->templates + f->constant_end;
    int count = f->single_end - f->constant_end;
    uint64_t values[MOST_ATTRIBUTES], keys[MOST_TEMPLATES];
    attribute_values(f, forms, values);
    for (int i = 0; i < count; i++) {
        uint64_t value = values[singles[i].words[0].attribute];
        keys[i] = value == ABSENT ? ABSENT : singles[i].seed + value * singles[i].words[0].multiplier;
        PREFETCH(table_bucket(&s->weights.places, keys[i]));
    }
    for (int i = 0; i < f->attribute_count; i++)
        if (f->attributes[i].slot >= 0) entry[f->attributes[i].slot] = values[i];
    entry[SURE] = forms ? table_find(&s->sure, hash_text(forms->texts[WORD])) : 0;
    uint32_t rows[2 * REACH + 1][MOST_TEMPLATES];
    int counts[2 * REACH + 1] = {0};
    for (int i = 0, loose = 0; i < count; i++) {
        int place = REACH + singles[i].words[0].offset;
        uint32_t row = rows[place][counts[place]] = table_find(&s->weights.places, keys[i]);
        PREFETCH(weights_row(&s->weights, row));
        counts[place] += row > 0;
        if (loose < s->loose_count && s->loose[loose] == i) entry_rows(s, entry)[loose++] = row;
    }
    static const int16_t zeros[MOST_TAGS];
    for (int o = 0; o < s->offset_count; o++) {
        int place = REACH + s->offsets[o];
        add_rows(&s->weights, rows[place], counts[place], zeros, entry_sums(s, entry, o));
    }
}

static bool check_beam(Beam beam) {
    return (beam.width > 0 && beam.margin >= 0 && beam.margin <= 1e6) || malformed("beam");
}

static bool scorer_read(Scorer *s, PyObject *args) {
    PyObject *features, *weights, *tags, *exponentials, *sure;
    size_t tag_values;
    const char *patterns = NULL;
    Py_ssize_t patterns_size = 0;
    if (!PyArg_ParseTuple(args, "OO(OOd)O(id)y#i", &features, &weights, &tags, &exponentials, &s->unit,
                          &sure, &s->beam.width, &s->beam.margin, &patterns, &patterns_size, &s->early_lead) ||
        !check_beam(s->beam) || !features_read(&s->features, features) ||
        !(s->tag_values = copy_array(tags, 8, &tag_values)) ||
        !(s->exponentials = copy_array(exponentials, 4, &s->exponential_count)) ||
        !weights_read(&s->weights, weights, tag_values - 1) ||
        !table_build(&s->sure, sure, s->weights.tag_count, NULL))
        return false;
    if (!s->exponential_count || !s->exponentials[0] || !(s->unit > 1e-9)) return malformed("scale");
    if ((s->bidirectional = patterns_size == sizeof s->pattern_keys))
        memcpy(s->pattern_keys, patterns, sizeof s->pattern_keys);

    const Features *f = &s->features;
    int memory = 1;
    for (const Template *t = f->templates + f->joint_end; t < f->templates + f->tagged_end; t++) {
        for (int a = 0; a < t->tag_count; a++) {
            if (s->bidirectional ? abs(t->tags[a].offset) > 2 : t->tags[a].offset >= 0)
                return malformed("templates");
            if (-t->tags[a].offset > memory) memory = -t->tags[a].offset;
        }
    }
    s->history_mask = UINT64_MAX >> 16 * (HISTORY - memory);
    const Template *singles = f->templates + f->constant_end;
    int uses[2 * REACH + 1] = {0}, single_count = f->single_end - f->constant_end;
    for (int i = 0; i < single_count; i++)
        if (++uses[REACH + singles[i].words[0].offset] == WORTH_A_SUM)
            s->offsets[s->offset_count++] = singles[i].words[0].offset;
    for (int i = 0; i < single_count; i++) {
        if (uses[REACH + singles[i].words[0].offset] >= WORTH_A_SUM) continue;
        s->loose_offsets[s->loose_count] = singles[i].words[0].offset;
        s->loose[s->loose_count++] = i;
    }
    s->entry_size = (size_t)(1 + f->slot_count + (s->loose_count + 1) / 2 +
                             s->offset_count * s->weights.stride / 4);

    uint32_t rows[MOST_TEMPLATES];
    for (int i = 0; i < f->constant_end; i++)
        rows[i] = table_find(&s->weights.places, f->templates[i].seed);
    for (int t = s->weights.tag_count; t < s->weights.stride; t++) s->start[t] = INT16_MIN;
    add_rows(&s->weights, rows, f->constant_end, s->start, s->start);
    return true;
}

static void scorer_dealloc(Scorer *s) {
    features_free(&s->features), weights_free(&s->weights);
    free(s->sure.block), free(s->tag_values), free(s->exponentials);
    Py_TYPE(s)->tp_free(s);
}

static PyObject *scorer_new(PyTypeObject *type, PyObject *args, PyObject *Py_UNUSED(keywords)) {
    PyObject *self = type->tp_alloc(type, 0);
    if (self && !scorer_read((Scorer *)self, args)) Py_CLEAR(self);
    return self;
}

static PyTypeObject ScorerType = {
    PyVarObject_HEAD_INIT(NULL, 0).tp_name = "nltk_dms.decoding._kernel.Scorer",
    .tp_basicsize = sizeof(Scorer),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = scorer_new,
    .tp_dealloc = (destructor)scorer_dealloc,
};
