/* Segmenter: the methods of segmenting.Reference. */

enum { CODE_POINTS = 0x110000, TYPE_BITS = 7, IS_MARK = 8, IS_SPACE = 16, JOINER = 0x200D };
enum { IN_PREFIXES = 1, IN_WORDS = 2, LONGEST_WORD = 32, LENGTHS = 6, GAP_ZERO = 1 << 23 };
enum { FROM_CHAR, FROM_TYPE, FROM_STARTS, FROM_ENDS, FROM_SPANS, SOURCES, MOST_COLUMNS = 20 };

/* A run is scored in stretches that fit the cache, each with the margins that its features see. */
enum { STRETCH = 256, GAP_MARGIN = REACH + LONGEST_WORD, GAP_WINDOW = STRETCH + 2 * GAP_MARGIN };

enum { RECENT_BITS = 14 };

#define CUT INT32_MAX
#define SKIP INT32_MIN

/* Any attribute but the character has at most 7 values, so 3 bits stand for one or for BOUNDARY.
   The weights of a short template over such codes fit an array, which spares the hash table. */
enum { CODE_BITS = 3, BOUNDARY_CODE = 7, MOST_CODES = 4 };

typedef struct {
    int source;
    bool hashed; /* Whether a template needs its values, not only its codes. */
    uint8_t codes[1 << LENGTHS];
    uint64_t values[BOUNDARY_CODE + 1];
} GapAttribute;

typedef struct {
    PyObject_HEAD
    Table weights, dictionary;
    size_t dictionary_size;
    uint8_t *properties;
    int attribute_count, template_count;
    GapAttribute attributes[MOST_COLUMNS];
    Template templates[MOST_TEMPLATES];
    int32_t *direct[MOST_TEMPLATES]; /* A template's weights by its codes, or NULL. */
    struct { uint64_t packed; PyObject *word; } recent[1 << RECENT_BITS]; /* Under the GIL. */
} Segmenter;

typedef struct { const void *data; int kind; Py_ssize_t length; } Characters;

/* Place 0 of each array is the character GAP_MARGIN before the stretch. */
typedef struct {
    struct { uint32_t bytes, bits; } utf8[GAP_WINDOW]; /* Narrowed; the first byte is the highest. */
    uint8_t sources[SOURCES][GAP_WINDOW + 1], codes[MOST_COLUMNS][GAP_WINDOW];
    uint64_t columns[MOST_COLUMNS][GAP_WINDOW];
} GapWindow;

INLINE Py_UCS4 character_at(Characters text, Py_ssize_t i) { return PyUnicode_READ(text.kind, text.data, i); }

INLINE void window_put(GapWindow *w, int place, uint32_t c) {
    if (c >= 0xFF01 && c < 0xFF5F) c -= 0xFEE0;
    uint32_t sixes = (c & 0x3F) | (c << 2 & 0x3F00) | (c << 4 & 0x3F0000) | (c << 6 & 0x7000000);
    w->utf8[place].bits = c < 0x80 ? 8 : c < 0x800 ? 16 : c < 0x10000 ? 24 : 32;
    w->utf8[place].bytes = c < 0x80 ? c : sixes | (c < 0x800 ? 0xC080 : c < 0x10000 ? 0xE08080 : 0xF0808080);
}

/* As `match` in model/pointwise/segmenter.py. A string's hash grows from its prefix's. All the strings of
   one length are looked up together, so that none waits for the one before. */
static void match_words(const Segmenter *s, GapWindow *w, int first, int last) {
    struct { uint64_t number, key; int start; } open[GAP_WINDOW];
    int count = last - first;
    for (int i = 0; i < count; i++) open[i].number = 1, open[i].start = first + i;
    for (int length = 1; count && length <= LONGEST_WORD; length++) {
        count -= open[count - 1].start + length > last;
        for (int i = 0; i < count; i++) {
            int place = open[i].start + length - 1, bits = (int)w->utf8[place].bits;
            uint64_t number = open[i].number, bytes = w->utf8[place].bytes;
            if (length == 1) number = number << bits | bytes;
            else while (bits) number = (number << 8 | (bytes >> (bits -= 8) & 0xFF)) % PRIME;
            open[i].number = number, open[i].key = mix(number);
            PREFETCH(table_bucket(&s->dictionary, open[i].key));
        }
        int kept = 0;
        for (int i = 0; i < count; i++) {
            uint32_t kind = table_find(&s->dictionary, open[i].key);
            uint8_t bit = (uint8_t)((kind == IN_WORDS) << (Py_MIN(length, LENGTHS) - 1));
            int start = open[i].start;
            w->sources[FROM_STARTS][start] |= bit;
            w->sources[FROM_ENDS][start + length] |= bit;
            for (int inside = 1; inside < length; inside++) w->sources[FROM_SPANS][start + inside] |= bit;
            open[kept] = open[i];
            kept += kind != 0;
        }
        count = kept;
    }
}

/* Fill the columns for `count` gaps. The run has the window's places from `first` to `last`. */
static void fill_columns(const Segmenter *s, GapWindow *w, int first, int last, int count) {
    const int from = GAP_MARGIN - REACH, to = GAP_MARGIN + count + REACH;
    first = Py_MAX(first, from), last = Py_MIN(last, to);
    for (int a = 0; a < s->attribute_count; a++) {
        const GapAttribute *attribute = &s->attributes[a];
        const uint8_t *source = w->sources[attribute->source];
        memset(w->codes[a] + from, BOUNDARY_CODE, (size_t)(to - from));
        for (int i = first; i < last; i++) w->codes[a][i] = attribute->codes[source[i]];
        if (!attribute->hashed) continue;
        for (int i = from; i < to; i++) w->columns[a][i] = attribute->values[w->codes[a][i]];
        for (int i = first; attribute->source == FROM_CHAR && i < last; i++)
            w->columns[a][i] = mix(UINT64_C(1) << w->utf8[i].bits | w->utf8[i].bytes);
    }
}

INLINE int32_t gap_weight(const Segmenter *s, uint64_t key) {
    int32_t number = (int32_t)table_find(&s->weights, key);
    return (number - GAP_ZERO) & -(number != 0);
}

static void add_direct(const Template *t, const int32_t *weights, const GapWindow *w, int count,
                       int32_t *scores) {
    uint16_t places[STRETCH];
    memset(places, 0, (size_t)count * sizeof *places);
    for (int a = 0; a < t->word_count; a++) {
        const uint8_t *codes = w->codes[t->words[a].attribute] + GAP_MARGIN + t->words[a].offset;
        for (int i = 0; i < count; i++) places[i] = (uint16_t)(places[i] << CODE_BITS | codes[i]);
    }
    for (int i = 0; i < count; i++) scores[i] += weights[places[i]];
}

static void find_keys(const Template *t, const GapWindow *w, int count, uint64_t *restrict keys) {
    for (int i = 0; i < count; i++) keys[i] = t->seed;
    for (const Atom *atom = t->words; atom < t->words + t->word_count; atom++) {
        const uint64_t *values = w->columns[atom->attribute] + GAP_MARGIN + atom->offset;
        const uint64_t multiplier = atom->multiplier;
        for (int i = 0; i < count; i++)
            keys[i] = (keys[i] + values[i] * multiplier) & -(uint64_t)(!!keys[i] & !!values[i]);
    }
}

/* Waiting for memory is most of the work, so a template's weights are added only while those of
   the next are being fetched. */
static void add_templates(const Segmenter *s, const GapWindow *w, int count, int32_t *scores) {
    uint64_t buffers[2][STRETCH], *waiting = NULL;
    for (int t = 0; t < s->template_count; t++) {
        if (s->direct[t]) {
            add_direct(&s->templates[t], s->direct[t], w, count, scores);
            continue;
        }
        uint64_t *keys = buffers[waiting == buffers[0]];
        find_keys(&s->templates[t], w, count, keys);
        for (int i = 0; i < count; i++) {
            PREFETCH(table_bucket(&s->weights, keys[i]));
            if (waiting) scores[i] += gap_weight(s, waiting[i]);
        }
        waiting = keys;
    }
    for (int i = 0; waiting && i < count; i++) scores[i] += gap_weight(s, waiting[i]);
}

static void score_run(const Segmenter *s, GapWindow *w, Characters text, Py_ssize_t start,
                      Py_ssize_t end, int32_t *scores) {
    for (Py_ssize_t from = start; from < end; from += STRETCH) {
        Py_ssize_t origin = from - GAP_MARGIN;
        int count = (int)Py_MIN(STRETCH, end - from);
        int first = (int)Py_MAX(0, start - origin), last = (int)Py_MIN(GAP_WINDOW, end - origin);
        memset(w->sources, 0, sizeof w->sources);
        for (int i = first; i < last; i++) {
            Py_UCS4 c = character_at(text, origin + i);
            window_put(w, i, c);
            w->sources[FROM_TYPE][i] = s->properties[c] & TYPE_BITS;
        }
        if (s->dictionary_size) match_words(s, w, first, last);
        fill_columns(s, w, first, last, count);
        add_templates(s, w, count, scores + from);
    }
    scores[start] = CUT;
    for (Py_ssize_t i = start + 1; i < end; i++)
        if (s->properties[character_at(text, i)] & IS_MARK || character_at(text, i - 1) == JOINER)
            scores[i] = -CUT;
}

/* The score of the gap before each character, which the caller frees. */
static int32_t *score_text(const Segmenter *s, PyObject *string) {
    if (!is_string(string)) return malformed("text"), NULL;
    Characters text = {PyUnicode_DATA(string), PyUnicode_KIND(string), PyUnicode_GET_LENGTH(string)};
    int32_t *scores = calloc((size_t)text.length + 1, sizeof *scores);
    GapWindow *w = malloc(sizeof *w);
    if (!scores || !w) return free(scores), free(w), no_memory(), NULL;
    PyThreadState *state = text.length >= WORTH_A_THREAD ? PyEval_SaveThread() : NULL;
    for (Py_ssize_t start = 0, end = 0; start < text.length; start = ++end) {
        while (end < text.length && !(s->properties[character_at(text, end)] & IS_SPACE)) end++;
        score_run(s, w, text, start, end, scores);
        scores[end] = SKIP;
    }
    if (state) PyEval_RestoreThread(state);
    free(w);
    return scores;
}

static PyObject *segmenter_scores(Segmenter *s, PyObject *text) {
    int32_t *scores = score_text(s, text);
    if (!scores) return NULL;
    PyObject *result = PyBytes_FromStringAndSize((char *)scores, 4 * PyUnicode_GET_LENGTH(text));
    free(scores);
    return result;
}

/* Making the strings took a third of the time, so short words that recur share one. */
INLINE PyObject *new_word(Segmenter *s, PyObject *text, Py_ssize_t start, Py_ssize_t end) {
    if (PyUnicode_KIND(text) != PyUnicode_2BYTE_KIND || end - start > 3)
        return PyUnicode_Substring(text, start, end);
    uint64_t packed = 1;
    for (Py_ssize_t i = start; i < end; i++) packed = packed << 16 | PyUnicode_2BYTE_DATA(text)[i];
    size_t slot = packed * BOUNDARY >> (64 - RECENT_BITS);
    if (s->recent[slot].packed != packed) {
        PyObject *word = PyUnicode_Substring(text, start, end);
        if (!word) return NULL;
        Py_XSETREF(s->recent[slot].word, word);
        s->recent[slot].packed = packed;
    }
    return Py_NewRef(s->recent[slot].word);
}

static PyObject *segmenter_tokenize(Segmenter *s, PyObject *text) {
    int32_t *scores = score_text(s, text);
    if (!scores) return NULL;
    Py_ssize_t length = PyUnicode_GET_LENGTH(text), count = 0, end = 0;
    for (Py_ssize_t i = 0; i < length; i++) count += scores[i] > 0;
    PyObject *words = PyList_New(count);
    for (Py_ssize_t place = 0; words && place < count; place++) {
        while (scores[end] <= 0) end++;
        Py_ssize_t start = end++;
        while (end < length && scores[end] <= 0 && scores[end] != SKIP) end++;
        PyObject *word = new_word(s, text, start, end);
        if (word) PyList_SET_ITEM(words, place, word);
        else Py_CLEAR(words);
    }
    free(scores);
    return words;
}

static bool read_gap_attribute(GapAttribute *a, PyObject *spec) {
    const char *codes, *values;
    Py_ssize_t code_count, bytes;
    if (!PyArg_Parse(spec, "(iy#y#)", &a->source, &codes, &code_count, &values, &bytes)) return false;
    if (a->source < 0 || a->source >= SOURCES || code_count > 1 << LENGTHS || bytes > 8 * BOUNDARY_CODE)
        return malformed("attributes");
    for (int i = 0; i < code_count; i++) a->codes[i] = codes[i] & BOUNDARY_CODE;
    memcpy(a->values, values, (size_t)bytes);
    a->values[BOUNDARY_CODE] = BOUNDARY;
    return true;
}

/* Give a template its array of weights, or else mark the attributes that it will hash. */
static bool lay_out(Segmenter *s, const Template *t, int32_t **direct) {
    bool hashed = t->word_count > MOST_CODES;
    for (int a = 0; a < t->word_count; a++) hashed |= s->attributes[t->words[a].attribute].source == FROM_CHAR;
    for (int a = 0; a < t->word_count; a++) s->attributes[t->words[a].attribute].hashed |= hashed;
    if (hashed) return true;
    size_t size = (size_t)1 << CODE_BITS * t->word_count;
    if (!(*direct = malloc(size * sizeof **direct))) return no_memory();
    for (size_t place = 0; place < size; place++) {
        uint64_t key = t->seed;
        for (int a = t->word_count, codes = (int)place; a--; codes >>= CODE_BITS) {
            uint64_t value = s->attributes[t->words[a].attribute].values[codes & BOUNDARY_CODE];
            key = key && value ? key + value * t->words[a].multiplier : ABSENT;
        }
        (*direct)[place] = gap_weight(s, key);
    }
    return true;
}

/* If template `u` has all the atoms of `t`, add the array of `t` to that of `u`. */
static bool fold(Segmenter *s, int t, int u) {
    if (t == u || !s->direct[t] || !s->direct[u]) return false;
    const Template *part = &s->templates[t], *whole = &s->templates[u];
    int shifts[MOST_CODES];
    for (int a = 0; a < part->word_count; a++) {
        int b = whole->word_count - 1;
        while (b >= 0 && (whole->words[b].attribute != part->words[a].attribute ||
                          whole->words[b].offset != part->words[a].offset)) b--;
        if (b < 0) return false;
        shifts[a] = CODE_BITS * (whole->word_count - 1 - b);
    }
    for (int place = 0; place < 1 << CODE_BITS * whole->word_count; place++) {
        int own = 0;
        for (int a = 0; a < part->word_count; a++) own = own << CODE_BITS | (place >> shifts[a] & BOUNDARY_CODE);
        s->direct[u][place] += s->direct[t][own];
    }
    return true;
}

/* Short n-grams of types lie inside longer ones, and then cost nothing. */
static void fold_templates(Segmenter *s) {
    for (int t = s->template_count; t--;)
        for (int u = 0; u < s->template_count; u++)
            if (fold(s, t, u)) {
                free(s->direct[t]);
                s->templates[t] = s->templates[--s->template_count];
                s->direct[t] = s->direct[s->template_count];
                break;
            }
}

static bool segmenter_read(Segmenter *s, PyObject *args) {
    PyObject *weights, *dictionary, *properties, *attributes, *templates;
    size_t size;
    if (!PyArg_ParseTuple(args, "OOOO!O!", &weights, &dictionary, &properties, &PyTuple_Type,
                          &attributes, &PyTuple_Type, &templates) ||
        !table_build(&s->weights, weights, PAYLOAD, NULL) ||
        !table_build(&s->dictionary, dictionary, IN_WORDS, &s->dictionary_size) ||
        !(s->properties = copy_array(properties, 1, &size)))
        return false;
    if (size != CODE_POINTS || PyTuple_GET_SIZE(attributes) > MOST_COLUMNS ||
        PyTuple_GET_SIZE(templates) > MOST_TEMPLATES)
        return malformed("features");
    s->attribute_count = (int)PyTuple_GET_SIZE(attributes);
    s->template_count = (int)PyTuple_GET_SIZE(templates);
    for (int a = 0; a < s->attribute_count; a++)
        if (!read_gap_attribute(&s->attributes[a], PyTuple_GET_ITEM(attributes, a))) return false;
    for (int t = 0; t < s->template_count; t++)
        if (!read_template(&s->templates[t], PyTuple_GET_ITEM(templates, t), s->attribute_count) ||
            !lay_out(s, &s->templates[t], &s->direct[t]))
            return false;
    fold_templates(s);
    return true;
}

static void segmenter_dealloc(Segmenter *s) {
    for (int t = 0; t < s->template_count; t++) free(s->direct[t]);
    for (int slot = 0; slot < 1 << RECENT_BITS; slot++) Py_XDECREF(s->recent[slot].word);
    free(s->weights.block), free(s->dictionary.block), free(s->properties);
    Py_TYPE(s)->tp_free(s);
}

static PyObject *segmenter_new(PyTypeObject *type, PyObject *args, PyObject *Py_UNUSED(keywords)) {
    PyObject *self = type->tp_alloc(type, 0);
    if (self && !segmenter_read((Segmenter *)self, args)) Py_CLEAR(self);
    return self;
}

static PyMethodDef segmenter_methods[] = {
    {"scores", (PyCFunction)segmenter_scores, METH_O, NULL},
    {"tokenize", (PyCFunction)segmenter_tokenize, METH_O, NULL},
    {NULL, NULL, 0, NULL},
};

static PyTypeObject SegmenterType = {
    PyVarObject_HEAD_INIT(NULL, 0).tp_name = "nltk_dms.decoding._kernel.Segmenter",
    .tp_basicsize = sizeof(Segmenter),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = segmenter_new,
    .tp_dealloc = (destructor)segmenter_dealloc,
    .tp_methods = segmenter_methods,
};
