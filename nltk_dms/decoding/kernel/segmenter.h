/* Segmenter: the methods of segmenting.Reference. It never changes once built. */

enum { CODE_POINTS = 0x110000, TYPE_BITS = 7, IS_MARK = 8, IS_SPACE = 16, JOINER = 0x200D };
enum { IN_PREFIXES = 1, IN_WORDS = 2, LONGEST_WORD = 32, LENGTHS = 6, GAP_ZERO = 1 << 23 };
enum { FROM_CHAR, FROM_TYPE, FROM_STARTS, FROM_ENDS, FROM_SPANS, SOURCES, MOST_COLUMNS = 20 };

/* A run is scored in stretches that fit the cache, each with the margins that its features see. */
enum { STRETCH = 256, GAP_MARGIN = REACH + LONGEST_WORD, GAP_WINDOW = STRETCH + 2 * GAP_MARGIN };

#define CUT INT32_MAX
#define SKIP INT32_MIN

/* How one attribute's values come from a source. A character's value is its own hash. */
typedef struct { int source; uint64_t values[1 << LENGTHS]; } CharacterAttribute;

typedef struct {
    PyObject_HEAD
    Table weights, dictionary;
    size_t dictionary_size;
    uint8_t *properties;
    int attribute_count, template_count;
    CharacterAttribute attributes[MOST_COLUMNS];
    Template templates[MOST_TEMPLATES];
} Segmenter;

typedef struct { const void *data; int kind; Py_ssize_t length; } Characters;

/* Place 0 of each array is the character GAP_MARGIN before the stretch. */
typedef struct {
    struct { uint32_t bytes, bits; } utf8[GAP_WINDOW]; /* Narrowed; the first byte is the highest. */
    uint8_t sources[SOURCES][GAP_WINDOW + 1];
    uint64_t columns[MOST_COLUMNS][GAP_WINDOW], keys[STRETCH];
} GapWindow;

INLINE Py_UCS4 character_at(Characters text, Py_ssize_t i) { return PyUnicode_READ(text.kind, text.data, i); }

INLINE void window_put(GapWindow *w, int place, uint32_t c) {
    if (c >= 0xFF01 && c < 0xFF5F) c -= 0xFEE0;
    uint32_t sixes = (c & 0x3F) | (c << 2 & 0x3F00) | (c << 4 & 0x3F0000) | (c << 6 & 0x7000000);
    w->utf8[place].bits = c < 0x80 ? 8 : c < 0x800 ? 16 : c < 0x10000 ? 24 : 32;
    w->utf8[place].bytes = c < 0x80 ? c : sixes | (c < 0x800 ? 0xC080 : c < 0x10000 ? 0xE08080 : 0xF0808080);
}

/* As `match` in model/segmenter.py. A word's hash grows from its prefix's, byte by byte. */
static void match_words(const Segmenter *s, GapWindow *w, int first, int last) {
    for (int start = first; start < last; start++) {
        uint64_t number = 1;
        for (int end = start + 1; end <= last && end - start <= LONGEST_WORD; end++) {
            for (int shift = (int)w->utf8[end - 1].bits - 8; shift >= 0; shift -= 8) {
                number = number << 8 | (w->utf8[end - 1].bytes >> shift & 0xFF);
                if (number >= PRIME) number %= PRIME;
            }
            uint32_t kind = table_find(&s->dictionary, mix(number));
            if (!kind) break;
            if (kind != IN_WORDS) continue;
            uint8_t bit = (uint8_t)(1 << (Py_MIN(end - start, LENGTHS) - 1));
            w->sources[FROM_STARTS][start] |= bit;
            w->sources[FROM_ENDS][end] |= bit;
            for (int i = start + 1; i < end; i++) w->sources[FROM_SPANS][i] |= bit;
        }
    }
}

/* Fill the columns for `count` gaps. The run has the window's places from `first` to `last`. */
static void fill_columns(const Segmenter *s, GapWindow *w, int first, int last, int count) {
    for (int a = 0; a < s->attribute_count; a++) {
        const CharacterAttribute *attribute = &s->attributes[a];
        for (int i = GAP_MARGIN - REACH; i < GAP_MARGIN + count + REACH; i++)
            w->columns[a][i] = i < first || i >= last ? BOUNDARY
                               : attribute->source == FROM_CHAR
                                   ? mix(UINT64_C(1) << w->utf8[i].bits | w->utf8[i].bytes)
                                   : attribute->values[w->sources[attribute->source][i]];
    }
}

/* One template at a time, so that the look-ups of neighbouring gaps wait for memory together. */
static void add_weights(const Segmenter *s, GapWindow *w, int count, int32_t *scores) {
    memset(scores, 0, (size_t)count * sizeof *scores);
    for (const Template *t = s->templates; t < s->templates + s->template_count; t++) {
        int firing = 0, gaps[STRETCH];
        for (int i = 0; i < count; i++) {
            uint64_t key = t->seed;
            bool fires = true;
            for (const Atom *atom = t->words; atom < t->words + t->word_count; atom++) {
                uint64_t value = w->columns[atom->attribute][GAP_MARGIN + i + atom->offset];
                key += value * atom->multiplier;
                fires &= value != ABSENT;
            }
            PREFETCH(table_bucket(&s->weights, key));
            w->keys[firing] = key, gaps[firing] = i;
            firing += fires;
        }
        for (int i = 0; i < firing; i++) {
            int32_t number = (int32_t)table_find(&s->weights, w->keys[i]);
            scores[gaps[i]] += (number - GAP_ZERO) & -(number != 0);
        }
    }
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
        add_weights(s, w, count, scores + from);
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
        PyObject *word = PyUnicode_Substring(text, start, end);
        if (word) PyList_SET_ITEM(words, place, word);
        else Py_CLEAR(words);
    }
    free(scores);
    return words;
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
    for (; s->attribute_count < PyTuple_GET_SIZE(attributes); s->attribute_count++) {
        CharacterAttribute *a = &s->attributes[s->attribute_count];
        const char *values;
        Py_ssize_t bytes;
        if (!PyArg_Parse(PyTuple_GET_ITEM(attributes, s->attribute_count), "(iy#)", &a->source, &values, &bytes))
            return false;
        if (a->source < 0 || a->source >= SOURCES || (size_t)bytes > sizeof a->values)
            return malformed("attributes");
        memcpy(a->values, values, (size_t)bytes);
    }
    for (; s->template_count < PyTuple_GET_SIZE(templates); s->template_count++) {
        Template *t = &s->templates[s->template_count];
        if (!read_template(t, PyTuple_GET_ITEM(templates, s->template_count), s->attribute_count))
            return false;
    }
    return true;
}

static void segmenter_dealloc(Segmenter *s) {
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
