/* A word's forms and a sentence's style: the twin of features/forms.py.

   The kernel works out the forms of an *ordinary* word itself: one of at most 64 ASCII characters
   that is no escaped bracket. Python gives those of any other word, and those of a user's hooks. */

#ifndef NLTK_DMS_FORMS_H
#define NLTK_DMS_FORMS_H

#include "hashing.h"

/* In the order of forms.Forms, forms.CASES and forms.STYLES. */
enum {
    FORM_WORD,
    FORM_SIMPLE,
    FORM_LOWER,
    FORM_SHAPE,
    FORM_CASE,
    FORM_HEAD,
    FORM_TAIL,
    FORM_INITIAL_UPPER,
    FORM_ALL_UPPER,
    FORM_ALL_LOWER,
    FORM_ONE_INNER_CAPITAL,
    FORM_INNER_CAPITALS,
    FORM_HAS_PERIOD,
    FORM_HAS_DIGIT,
    FORM_HAS_HYPHEN,
    BUILT_IN_FORMS
};
typedef enum { NO_CASE, LOWER_CASE, TITLE_CASE, UPPER_CASE, MIXED_CASE, CASES } Case;
typedef enum { ORDINARY_STYLE, LOWER_STYLE, TITLE_STYLE, UPPER_STYLE, STYLES } Style;

enum { MOST_FORMS = 64, LONGEST_ORDINARY = 64, SHAPE_LENGTH = 8 };

static const char CASE_NAMES[CASES + 1][PADDING] = {"none", "lower", "title", "upper", "mixed"};
static const char FLAG[2 * PADDING] = "1";

typedef struct {
    Text texts[MOST_FORMS];
    Case word_case;
    bool is_ordinary; /* If so, the texts are ASCII, and padded for hash_padded_text. */
    char word[LONGEST_ORDINARY + PADDING];
    char simple[LONGEST_ORDINARY + PADDING];
    char lower[LONGEST_ORDINARY + PADDING];
    char shape[SHAPE_LENGTH + PADDING];
} Forms;

static bool is_ordinary(PyObject *token) {
    if (!PyUnicode_IS_ASCII(token) || PyUnicode_GET_LENGTH(token) > LONGEST_ORDINARY) {
        return false;
    }
    const char *word = PyUnicode_DATA(token);
    bool is_like_bracket = PyUnicode_GET_LENGTH(token) == 5 && word[0] == '-' && word[4] == '-';
    return !is_like_bracket;
}

INLINE bool is_digit(char c) {
    return (unsigned char)(c - '0') < 10;
}

INLINE bool is_upper(char c) {
    return (unsigned char)(c - 'A') < 26;
}

INLINE bool is_lower(char c) {
    return (unsigned char)(c - 'a') < 26;
}

/* Choi and Palmer's substitutions, in the order in which they apply. */
typedef enum { PERCENTAGE, DOLLARS, LEADING_POINT, SEPARATED, DIGITS, NUMERIC_RULES } NumericRule;

/* How many characters from `text[i]` on a rule matches. */
INLINE size_t numeric_match(NumericRule rule, const char *text, size_t i, size_t size) {
    char here = text[i];
    char next = i + 1 < size ? text[i + 1] : ' ';
    char after_next = i + 2 < size ? text[i + 2] : ' ';
    if (rule == PERCENTAGE) {
        return is_digit(here) && next == '%' ? 2 : 0;
    }
    if (rule == DOLLARS) {
        return here == '$' && is_digit(next) ? 2 : 0;
    }
    if (rule == LEADING_POINT) {
        return i == 0 && here == '.' && is_digit(next) ? 2 : 0;
    }
    if (rule == SEPARATED) {
        bool separates = next == ',' || next == ':' || next == '-' || next == '/' || next == '.';
        return is_digit(here) && separates && is_digit(after_next) ? 3 : 0;
    }
    size_t end = i;
    while (end < size && is_digit(text[end])) {
        end++;
    }
    return end - i;
}

/* Replace each numerical expression with 0, in place. Returns the new size. */
static size_t simplify(char *text, size_t size) {
    for (int rule = 0; rule < NUMERIC_RULES; rule++) {
        size_t kept = 0;
        size_t i = 0;
        while (i < size) {
            size_t matched = numeric_match((NumericRule)rule, text, i, size);
            text[kept] = matched > 0 ? '0' : text[i];
            kept++;
            i += matched > 0 ? matched : 1;
        }
        size = kept;
    }
    return size;
}

/* What one pass over a word's characters finds. */
typedef struct {
    size_t capitals;
    size_t small_letters;
    size_t shape_size;
    bool has_digit;
    bool has_period;
    bool has_hyphen;
} Census;

INLINE char character_class(char c) {
    char found = is_digit(c) ? '0' : c;
    found = is_upper(c) ? 'X' : found;
    return is_lower(c) ? 'x' : found;
}

/* Count the word's characters, and write its shape, in which a run of one class stops at two. */
INLINE Census take_census(Text word, char *shape) {
    Census census = {0};
    int last = -1;
    int last_but_one = -1;
    for (size_t i = 0; i < word.size; i++) {
        char class = character_class(word.bytes[i]);
        census.capitals += class == 'X';
        census.small_letters += class == 'x';
        census.has_digit |= class == '0';
        census.has_period |= class == '.';
        census.has_hyphen |= class == '-';
        bool is_new = (class != last) | (class != last_but_one);
        shape[census.shape_size] = class;
        census.shape_size += is_new & (census.shape_size < SHAPE_LENGTH);
        last_but_one = last;
        last = class;
    }
    return census;
}

INLINE Case case_of(Census census, bool starts_with_capital) {
    if (census.capitals == 0) {
        return census.small_letters > 0 ? LOWER_CASE : NO_CASE;
    }
    if (census.small_letters == 0) {
        return UPPER_CASE;
    }
    return starts_with_capital ? TITLE_CASE : MIXED_CASE;
}

INLINE Text flag(bool holds) {
    return (Text){FLAG, holds};
}

/* What stands before the first hyphen of the lower-case form, and after the last. */
INLINE void split_at_hyphens(Forms *forms, bool has_hyphen) {
    Text lower = forms->texts[FORM_LOWER];
    const char *first = has_hyphen ? memchr(lower.bytes, '-', lower.size) : NULL;
    size_t head_size = 0;
    size_t tail_start = lower.size;
    if (first != NULL) {
        head_size = (size_t)(first - lower.bytes);
        while (lower.bytes[tail_start - 1] != '-') {
            tail_start--;
        }
    }
    forms->texts[FORM_HEAD] = (Text){lower.bytes, head_size};
    forms->texts[FORM_TAIL] = (Text){lower.bytes + tail_start, lower.size - tail_start};
}

static void ordinary_forms(Forms *forms, Text word) {
    memset(forms->word, 0, sizeof forms->word);
    memset(forms->shape, 0, sizeof forms->shape);
    memcpy(forms->word, word.bytes, word.size);
    memcpy(forms->simple, forms->word, sizeof forms->simple);
    Census census = take_census(word, forms->shape);
    size_t simple_size = census.has_digit ? simplify(forms->simple, word.size) : word.size;
    /* The whole buffer, since a loop of fixed length becomes a few vector instructions. */
    for (size_t i = 0; i < sizeof forms->lower; i++) {
        char c = forms->simple[i];
        forms->lower[i] = (char)(is_upper(c) ? c - 'A' + 'a' : c);
    }

    bool starts_with_capital = is_upper(forms->word[0]);
    size_t inner_capitals = census.capitals - starts_with_capital;
    forms->is_ordinary = true;
    forms->word_case = case_of(census, starts_with_capital);
    const char *case_name = CASE_NAMES[forms->word_case];

    Text *texts = forms->texts;
    texts[FORM_WORD] = (Text){forms->word, word.size};
    texts[FORM_SIMPLE] = (Text){forms->simple, simple_size};
    texts[FORM_LOWER] = (Text){forms->lower, simple_size};
    texts[FORM_SHAPE] = (Text){forms->shape, census.shape_size};
    texts[FORM_CASE] = (Text){case_name, strlen(case_name)};
    split_at_hyphens(forms, census.has_hyphen);
    texts[FORM_INITIAL_UPPER] = flag(starts_with_capital);
    texts[FORM_ALL_UPPER] = flag(word.size > 0 && census.capitals == word.size);
    texts[FORM_ALL_LOWER] = flag(word.size > 0 && census.small_letters == word.size);
    texts[FORM_ONE_INNER_CAPITAL] = flag(inner_capitals == 1);
    texts[FORM_INNER_CAPITALS] = flag(inner_capitals > 1);
    texts[FORM_HAS_PERIOD] = flag(census.has_period);
    texts[FORM_HAS_DIGIT] = flag(census.has_digit);
    texts[FORM_HAS_HYPHEN] = flag(census.has_hyphen);
}

/* Whether Python has given so many forms: a tuple of bytes. */
static bool are_given_forms(PyObject *given, int count) {
    if (!PyTuple_Check(given) || PyTuple_GET_SIZE(given) != count) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        if (!PyBytes_Check(PyTuple_GET_ITEM(given, i))) {
            return false;
        }
    }
    return true;
}

/* Take the forms that Python has given. Neither tuples nor bytes change, so this needs no GIL. */
static void given_forms(Forms *forms, PyObject *given) {
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(given); i++) {
        PyObject *text = PyTuple_GET_ITEM(given, i);
        forms->texts[i] = (Text){PyBytes_AS_STRING(text), (size_t)PyBytes_GET_SIZE(text)};
    }
    forms->is_ordinary = false;
    forms->word_case = NO_CASE;
    for (int word_case = 0; word_case < CASES; word_case++) {
        if (strcmp(forms->texts[FORM_CASE].bytes, CASE_NAMES[word_case]) == 0) {
            forms->word_case = (Case)word_case;
        }
    }
}

INLINE bool continues_a_character(char byte) {
    return (byte & 0xC0) == 0x80;
}

/* The first `cut` characters or, if it is negative, the last; nothing if there are too few. */
static Text cut_text(Text text, int cut) {
    size_t size = 0;
    for (int left = abs(cut); left > 0; left--) {
        if (size == text.size) {
            return (Text){text.bytes, 0};
        }
        size++;
        while (size < text.size &&
               continues_a_character(text.bytes[cut > 0 ? size : text.size - size])) {
            size++;
        }
    }
    return (Text){cut > 0 ? text.bytes : text.bytes + text.size - size, size};
}

/* The same for ASCII, whose characters are bytes. */
INLINE Text cut_ascii(Text text, int cut) {
    size_t wanted = (size_t)abs(cut);
    size_t size = wanted * (wanted <= text.size);
    return (Text){cut > 0 ? text.bytes : text.bytes + text.size - size, size};
}

/* The value of a form, cut unless `cut` is 0. */
INLINE uint64_t form_value(const Forms *forms, int form, int cut) {
    Text text = forms->texts[form];
    if (forms->is_ordinary) {
        return hash_padded_text(cut == 0 ? text : cut_ascii(text, cut));
    }
    return hash_text(cut == 0 ? text : cut_text(text, cut));
}

/* How a sentence is capitalised, from how many of its words have each case. */
INLINE Style style_of(const size_t counts[CASES]) {
    size_t lower = counts[LOWER_CASE];
    size_t title = counts[TITLE_CASE];
    size_t upper = counts[UPPER_CASE];
    size_t mixed = counts[MIXED_CASE];
    if (title + upper + mixed == 0) {
        return lower > 0 ? LOWER_STYLE : ORDINARY_STYLE;
    }
    if (upper > 2 * (lower + title + mixed)) {
        return UPPER_STYLE;
    }
    return title > 1 && title + upper > lower ? TITLE_STYLE : ORDINARY_STYLE;
}

#endif
