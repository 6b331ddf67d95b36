/* The twin of features/forms.py for short ASCII words. Other words go through Python. */

enum {
    WORD, SIMPLE, LOWER, SHAPE, CASE, HEAD, TAIL, INITIAL_UPPER, ALL_UPPER, ALL_LOWER,
    ONE_INNER_CAPITAL, INNER_CAPITALS, HAS_PERIOD, HAS_DIGIT, HAS_HYPHEN, BUILT_IN_FORMS
};
enum { NO_CASE, LOWER_CASE, TITLE_CASE, UPPER_CASE, MIXED_CASE, CASES };
enum { ORDINARY_STYLE, LOWER_STYLE, TITLE_STYLE, UPPER_STYLE, STYLES };
enum { MOST_FORMS = 64, SHORT_WORD = 64, SHAPE_LENGTH = 8 };

static const char *const CASE_NAMES[CASES] = {"none", "lower", "title", "upper", "mixed"};

typedef struct {
    Text texts[MOST_FORMS];
    PyObject *owner; /* Of the texts, if Python made them. */
    char simple[SHORT_WORD], lower[SHORT_WORD], shape[SHAPE_LENGTH];
} Forms;

INLINE bool is_digit(char c) { return c >= '0' && c <= '9'; }
INLINE bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
INLINE bool is_lower(char c) { return c >= 'a' && c <= 'z'; }

/* How many characters from `s[i]` on the paper's substitution number `rule` matches. */
static size_t numeric_match(int rule, const char *s, size_t i, size_t n) {
    char here = s[i], next = i + 1 < n ? s[i + 1] : ' ';
    size_t end = i;
    switch (rule) {
    case 1: return is_digit(here) && next == '%' ? 2 : 0;
    case 2: return here == '$' && is_digit(next) ? 2 : 0;
    case 3: return i == 0 && here == '.' && is_digit(next) ? 2 : 0;
    case 4: return is_digit(here) && memchr(",:-/.", next, 5) && i + 2 < n && is_digit(s[i + 2]) ? 3 : 0;
    default:
        while (end < n && is_digit(s[end])) end++;
        return end - i;
    }
}

static size_t simplify(char *s, size_t n) {
    for (int rule = 1; rule <= 5; rule++) {
        size_t kept = 0;
        for (size_t i = 0; i < n;) {
            size_t matched = numeric_match(rule, s, i, n);
            s[kept++] = matched ? '0' : s[i];
            i += matched ? matched : 1;
        }
        n = kept;
    }
    return n;
}

static void ascii_forms(Forms *forms, const char *word, size_t n) {
    size_t capitals = 0, small = 0, shape = 0;
    bool digit = false, period = false, hyphen = false, initial = n && is_upper(word[0]);
    for (size_t i = 0; i < n; i++) {
        char c = forms->simple[i] = word[i];
        c = is_lower(c) ? 'x' : is_upper(c) ? 'X' : is_digit(c) ? '0' : c;
        capitals += c == 'X', small += c == 'x';
        digit |= c == '0', period |= c == '.', hyphen |= c == '-';
        bool third = shape > 1 && forms->shape[shape - 1] == c && forms->shape[shape - 2] == c;
        if (shape < SHAPE_LENGTH && !third) forms->shape[shape++] = c;
    }
    size_t size = digit ? simplify(forms->simple, n) : n, inner = capitals - initial;
    for (size_t i = 0; i < size; i++)
        forms->lower[i] = (char)(forms->simple[i] + (is_upper(forms->simple[i]) ? 'a' - 'A' : 0));
    const char *name = CASE_NAMES[!capitals ? (small ? LOWER_CASE : NO_CASE)
                                  : !small  ? UPPER_CASE
                                  : initial ? TITLE_CASE
                                            : MIXED_CASE];
    const char *first = hyphen ? memchr(forms->lower, '-', size) : NULL;
    size_t tail = size;
    while (first && forms->lower[tail - 1] != '-') tail--;

    Text *texts = forms->texts;
    texts[WORD] = (Text){word, n};
    texts[SIMPLE] = (Text){forms->simple, size};
    texts[LOWER] = (Text){forms->lower, size};
    texts[SHAPE] = (Text){forms->shape, shape};
    texts[CASE] = (Text){name, strlen(name)};
    texts[HEAD] = (Text){forms->lower, first ? (size_t)(first - forms->lower) : 0};
    texts[TAIL] = (Text){forms->lower + tail, size - tail};
    bool flags[] = {initial, n && capitals == n, n && small == n, inner == 1, inner > 1,
                    period, digit, hyphen};
    for (int i = INITIAL_UPPER; i < BUILT_IN_FORMS; i++)
        texts[i] = (Text){"1", flags[i - INITIAL_UPPER]};
}

/* Get a token's `count` forms; afterwards the caller releases `forms->owner`. Needs the GIL. */
static bool find_forms(Forms *forms, PyObject *token, PyObject *python_forms, int count) {
    size_t n = (size_t)PyUnicode_GET_LENGTH(token);
    forms->owner = NULL;
    if (count == BUILT_IN_FORMS && PyUnicode_IS_ASCII(token) && n <= SHORT_WORD) {
        const char *word = PyUnicode_DATA(token);
        if (n != 5 || word[0] != '-') { /* Not -LRB- or its like, which may be respelled. */
            ascii_forms(forms, word, n);
            return true;
        }
    }
    PyObject *texts = forms->owner = PyObject_CallOneArg(python_forms, token);
    if (!texts) return false;
    bool ok = PyTuple_Check(texts) && PyTuple_GET_SIZE(texts) == count;
    for (int i = 0; ok && i < count; i++) {
        PyObject *text = PyTuple_GET_ITEM(texts, i);
        if ((ok = PyBytes_Check(text)))
            forms->texts[i] = (Text){PyBytes_AS_STRING(text), (size_t)PyBytes_GET_SIZE(text)};
    }
    if (!ok) Py_CLEAR(forms->owner);
    return ok || malformed("forms");
}

/* The first `cut` characters or, if negative, the last; nothing if there are too few. */
static Text cut_text(Text text, int cut) {
    size_t size = 0;
    for (int left = abs(cut); left; left--) {
        if (size++ == text.size) return (Text){text.bytes, 0};
        while (size < text.size && (text.bytes[cut > 0 ? size : text.size - size] & 0xC0) == 0x80)
            size++;
    }
    return cut ? (Text){text.bytes + (cut > 0 ? 0 : text.size - size), size} : text;
}

static int case_of(const Forms *forms) {
    int found = CASES - 1;
    while (found && CASE_NAMES[found][0] != forms->texts[CASE].bytes[0]) found--;
    return found;
}

static int style_of(const size_t cases[CASES]) {
    size_t lower = cases[LOWER_CASE], title = cases[TITLE_CASE];
    size_t upper = cases[UPPER_CASE], mixed = cases[MIXED_CASE];
    if (title + upper + mixed == 0) return lower ? LOWER_STYLE : ORDINARY_STYLE;
    if (upper > 2 * (lower + title + mixed)) return UPPER_STYLE;
    return title > 1 && title + upper > lower ? TITLE_STYLE : ORDINARY_STYLE;
}
