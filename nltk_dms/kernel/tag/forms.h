/* A word's forms and a sentence's style: the twin of features/forms.py.

   An *ordinary* word has at most 64 ASCII characters, and is no escaped bracket. The forms of most
   other words are *composed* from what the host has said of each of their characters. The host is
   asked about a whole word if a character's meaning depends on its neighbours, as an accent's does,
   or if the model has forms of the user's own. */

#ifndef NLTK_DMS_FORMS_H
#define NLTK_DMS_FORMS_H

#include "../common/host.h"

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

static const char CASE_NAMES[CASES][PADDING] = {"none", "lower", "title", "upper", "mixed"};
static const char *const STYLE_NAMES[STYLES] = {"", "lower", "title", "upper"};
static const char FLAG[2 * PADDING] = "1";

typedef struct {
    Text texts[MOST_FORMS];
    Text normalised; /* The word by Unicode's NFKC if the model respells so, or else the word. */
    Case word_case;
    bool is_ordinary; /* If so, the texts are ASCII, and padded for hash_padded_text. */
    char word[LONGEST_ORDINARY + PADDING];
    char simple[LONGEST_ORDINARY + PADDING];
    char lower[LONGEST_ORDINARY + PADDING];
    char shape[SHAPE_LENGTH + PADDING];
} Forms;

/* Whether a word may be "-LRB-" or the like. A long s has two bytes, and its capital is S. */
INLINE bool is_like_bracket(Text word) {
    bool has_size = word.size == 5 || word.size == 6;
    return has_size && word.bytes[0] == '-' && word.bytes[word.size - 1] == '-';
}

INLINE bool is_ordinary(Text word) {
    return word.size <= LONGEST_ORDINARY && is_ascii(word) && !is_like_bracket(word);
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
    size_t length;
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

/* Count the characters of an ASCII word, or their classes, and write the shape, in which a run of
   one class stops at two. */
INLINE Census take_census(Text word, bool are_classes, char *shape) {
    Census census = {.length = word.size};
    int last = -1;
    int last_but_one = -1;
    for (size_t i = 0; i < word.size; i++) {
        char class = are_classes ? word.bytes[i] : character_class(word.bytes[i]);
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

/* Add the forms that follow from the census to the first three, and to the shape. */
INLINE void finish_forms(Forms *forms, Census census) {
    bool starts_with_capital = census.length > 0 && forms->shape[0] == 'X';
    size_t inner_capitals = census.capitals - starts_with_capital;
    forms->word_case = case_of(census, starts_with_capital);

    Text *texts = forms->texts;
    texts[FORM_SHAPE] = (Text){forms->shape, census.shape_size};
    texts[FORM_CASE] = text_of(CASE_NAMES[forms->word_case]);
    split_at_hyphens(forms, census.has_hyphen);
    texts[FORM_INITIAL_UPPER] = flag(starts_with_capital);
    texts[FORM_ALL_UPPER] = flag(census.length > 0 && census.capitals == census.length);
    texts[FORM_ALL_LOWER] = flag(census.length > 0 && census.small_letters == census.length);
    texts[FORM_ONE_INNER_CAPITAL] = flag(inner_capitals == 1);
    texts[FORM_INNER_CAPITALS] = flag(inner_capitals > 1);
    texts[FORM_HAS_PERIOD] = flag(census.has_period);
    texts[FORM_HAS_DIGIT] = flag(census.has_digit);
    texts[FORM_HAS_HYPHEN] = flag(census.has_hyphen);
}

INLINE bool is_all_lower(Text word) {
    size_t i = 0;
    while (i < word.size && is_lower(word.bytes[i])) {
        i++;
    }
    return i == word.size;
}

/* A shortcut for the commonest kind of word, whose first three forms are the word itself. */
INLINE void all_lower_forms(Forms *forms, Text word) {
    memset(forms->shape, 'x', sizeof forms->shape);
    forms->texts[FORM_WORD] = word;
    forms->texts[FORM_SIMPLE] = word;
    forms->texts[FORM_LOWER] = word;
    Census census = {
        .length = word.size, .small_letters = word.size, .shape_size = LESSER(word.size, 2)};
    finish_forms(forms, census);
}

/* The word must be followed by PADDING readable bytes. */
static void ordinary_forms(Forms *forms, Text word) {
    forms->is_ordinary = true;
    forms->normalised = word;
    if (is_all_lower(word)) {
        all_lower_forms(forms, word);
        return;
    }
    memset(forms->word, 0, sizeof forms->word);
    memset(forms->shape, 0, sizeof forms->shape);
    memcpy(forms->word, word.bytes, word.size);
    memcpy(forms->simple, forms->word, sizeof forms->simple);
    Census census = take_census(word, false, forms->shape);
    size_t simple_size = census.has_digit ? simplify(forms->simple, word.size) : word.size;
    /* The whole buffer, since a loop of fixed length becomes a few vector instructions. */
    for (size_t i = 0; i < sizeof forms->lower; i++) {
        forms->lower[i] = ascii_lower_case(forms->simple[i]);
    }
    forms->texts[FORM_WORD] = (Text){forms->word, word.size};
    forms->texts[FORM_SIMPLE] = (Text){forms->simple, simple_size};
    forms->texts[FORM_LOWER] = (Text){forms->lower, simple_size};
    finish_forms(forms, census);
}

/* The parts of the host's answer to CHARACTER_FORMS. It has none if the neighbours matter. */
enum { PART_NORMALISED, PART_RESPELLED, PART_LOWER, PART_CLASSES, CHARACTER_PARTS };

/* Where composed forms are put together. It starts zeroed. */
typedef struct {
    Bytes parts[CHARACTER_PARTS];
    Bytes simple;
} FormBuffers;

static void form_buffers_free(FormBuffers *buffers) {
    for (int part = 0; part < CHARACTER_PARTS; part++) {
        free(buffers->parts[part].items);
    }
    free(buffers->simple.items);
}

/* A model that needs the forms of a word that is not ordinary. */
typedef struct {
    Host *host;
    int model;
    int form_count;
    FormBuffers *buffers;
} Asker;

/* Cut one of the host's answers into so many texts. A byte 0xFF ends each. False if it has more
   or fewer. */
static bool split_answer(Text answer, Text *texts, int count) {
    for (int i = 0; i < count; i++) {
        const char *end = memchr(answer.bytes, 0xFF, answer.size);
        if (end == NULL) {
            return false;
        }
        texts[i] = (Text){answer.bytes, (size_t)(end - answer.bytes)};
        answer = (Text){end + 1, answer.size - texts[i].size - 1};
    }
    return answer.size == 0;
}

typedef enum { COMPOSED, NEEDS_HOST, FAILED } Composing;

/* Append each part of one character to its buffer. */
static Composing add_character(Text character, const Asker *asker) {
    const char first = character.bytes[0];
    const char lower = ascii_lower_case(first);
    const char class = character_class(first);
    Text parts[CHARACTER_PARTS] = {character, character, {&lower, 1}, {&class, 1}};
    if (!is_ascii(character)) {
        Text answer;
        if (!ask(asker->host, CHARACTER_FORMS, asker->model, character, &answer)) {
            return FAILED;
        }
        if (!split_answer(answer, parts, CHARACTER_PARTS)) {
            return NEEDS_HOST;
        }
    }
    for (int part = 0; part < CHARACTER_PARTS; part++) {
        if (!append_text(&asker->buffers->parts[part], parts[part])) {
            return FAILED;
        }
    }
    return COMPOSED;
}

/* The forms of a word that is not empty, which are good until the next word's. */
static Composing composed_forms(Forms *forms, Text word, const Asker *asker) {
    Bytes *parts = asker->buffers->parts;
    Bytes *simple = &asker->buffers->simple;
    for (int part = 0; part < CHARACTER_PARTS; part++) {
        parts[part].size = 0;
    }
    for (size_t byte = 0; byte < word.size;) {
        Text character = {word.bytes + byte, decode_character(word, byte).size};
        Composing composing = add_character(character, asker);
        if (composing != COMPOSED) {
            return composing;
        }
        byte += character.size;
    }
    const Text respelled = whole_text(&parts[PART_RESPELLED]);
    simple->size = 0;
    if (!append_text(simple, respelled)) {
        return FAILED;
    }
    /* The substitutions touch only ASCII that has no case, so they may come after lowering. */
    simple->size = simplify(simple->items, simple->size);
    parts[PART_LOWER].size = simplify(parts[PART_LOWER].items, parts[PART_LOWER].size);

    Census census = take_census(whole_text(&parts[PART_CLASSES]), true, forms->shape);
    census.has_hyphen = memchr(respelled.bytes, '-', respelled.size) != NULL; /* Not any dash. */
    forms->normalised = whole_text(&parts[PART_NORMALISED]);
    forms->texts[FORM_WORD] = respelled;
    forms->texts[FORM_SIMPLE] = whole_text(simple);
    forms->texts[FORM_LOWER] = whole_text(&parts[PART_LOWER]);
    finish_forms(forms, census);
    return COMPOSED;
}

/* The host's answer to WORD_FORMS: the normalised word, then each form. They are good until the
   next question. */
static bool given_forms(Forms *forms, Text word, const Asker *asker) {
    Text answer;
    Text texts[1 + MOST_FORMS];
    if (!ask(asker->host, WORD_FORMS, asker->model, word, &answer)) {
        return false;
    }
    if (!split_answer(answer, texts, 1 + asker->form_count)) {
        return host_fail(asker->host, MALFORMED);
    }
    forms->normalised = texts[0];
    memcpy(forms->texts, texts + 1, (size_t)asker->form_count * sizeof *texts);
    forms->word_case = NO_CASE;
    for (int word_case = 0; word_case < CASES; word_case++) {
        if (are_equal(forms->texts[FORM_CASE], text_of(CASE_NAMES[word_case]))) {
            forms->word_case = (Case)word_case;
        }
    }
    return true;
}

/* The forms of a word that is not ordinary, or of any word with the user's own. False on failure.
 */
static bool other_forms(Forms *forms, Text word, const Asker *asker) {
    forms->is_ordinary = false;
    bool may_compose = asker->form_count == BUILT_IN_FORMS && !is_like_bracket(word);
    Composing composing = may_compose ? composed_forms(forms, word, asker) : NEEDS_HOST;
    return composing == NEEDS_HOST ? given_forms(forms, word, asker) : composing == COMPOSED;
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
