/* A text's layout: its blocks, the line breaks that end a sentence, and its placeholders.
 * The twin of reference/layout.py. */

#ifndef NLTK_DMS_TOKENIZE_LAYOUT_H
#define NLTK_DMS_TOKENIZE_LAYOUT_H

#include "runs.h"

/* Blocks. */

enum { MOST_LINES = 200, LONG_BLOCK = 100000, TOO_LONG_BLOCK = 200000, REACH = 64 };

/* Whether a sentence ends with a line so far, whatever may follow. */
static bool surely_ends(const Tokenizer *tokenizer, Slice line) {
    Slice words = slice(line, GREATER(0, line.size - REACH), line.size);
    if (is_among(last_of(words), "?!")) {
        return is_at(words, words.size - 2, ALPHANUMERICS);
    }
    ptrdiff_t stop = skip_back(words, words.size, CLOSERS) - 1;
    if (at(words, stop) != '.') {
        return false;
    }
    Slice word = word_before(tokenizer, words, stop);
    unsigned lists = lists_of(tokenizer, word);
    if (lists & USER) {
        return false;
    }
    if (is_at(words, stop - 1, CLOSERS)) {
        return true;
    }
    if (is_at(words, stop - 1, DIGITS)) {
        /* A number that is alone on its line is a list mark. */
        ptrdiff_t start = stop;
        while (is_at(words, start - 1, DIGITS) || is_among(at(words, start - 1), ". ")) {
            start--;
        }
        return start > 0;
    }
    if (word.size == 0 || last_of(word) == '.') {
        return false;
    }
    return !is_abbreviation(word, lists) && !(lists & NUMBERING);
}

/* The end of a long block within its line that starts at `line_start`, or 0. */
static ptrdiff_t end_within_line(const Tokenizer *tokenizer, Slice rest, ptrdiff_t line_start) {
    for (ptrdiff_t i = LONG_BLOCK; i < rest.size; i++) {
        if (rest.items[i] == '\n') {
            return i + 1;
        }
        if (rest.items[i] != ' ') {
            continue;
        }
        if (i >= TOO_LONG_BLOCK || surely_ends(tokenizer, slice(rest, line_start, i))) {
            return i + 1;
        }
    }
    return 0;
}

/* The size of the block with which `rest` starts, or 0 if it may yet go on. */
static ptrdiff_t block_size(const Tokenizer *tokenizer, Slice rest) {
    Slice head = slice(rest, 0, LESSER(rest.size, LONG_BLOCK));
    ptrdiff_t line_start = 0;
    for (int lines = 1;; lines++) {
        ptrdiff_t line_end = find(head, line_start, '\n');
        if (line_end == head.size) {
            return end_within_line(tokenizer, rest, line_start);
        }
        Slice line = slice(head, line_start, line_end);
        line.size = skip_repeats_back(line, line.size, ' ');
        line_start = line_end + 1;
        if (line.size == 0 || lines >= MOST_LINES || surely_ends(tokenizer, line)) {
            return line_start;
        }
    }
}

/* Line breaks. */

enum {
    NARROWEST = 50,
    WIDEST = 132,
    NARROWEST_PROSE = 25,
    NARROWEST_SENTENCE = 12,
    RAGGEDNESS = 12
};
enum { MOST_LABEL_WORDS = 5, LONGEST_PLACEHOLDER_NAME = 30, LONGEST_PLACEHOLDER_TEXT = 200 };

/* What a block's lines say of its right margin. */
typedef struct {
    ptrdiff_t width;     /* That of the longest line. */
    ptrdiff_t narrowest; /* A line that needs less room than this is not full. */
    bool is_wrapped;     /* Most lines reach the margin, and a small letter starts the next. */
} Margin;

static bool has_alphanumeric(Slice line) {
    for (ptrdiff_t i = 0; i < line.size; i++) {
        if (is_at(line, i, ALPHANUMERICS)) {
            return true;
        }
    }
    return false;
}

static bool starts_with_bullet(Slice line) {
    uint8_t first = at(line, 0);
    if (first == BULLET || (first == '-' && is_at(line, 1, LETTERS))) {
        return true;
    }
    ptrdiff_t end = 0;
    while (is_among(at(line, end), "*#")) {
        end++;
    }
    if (is_among(first, "-+") || first == SYMBOL) {
        end = 1;
    }
    return end > 0 && at(line, end) == ' ';
}

static bool is_space_or_end(Slice line, ptrdiff_t position) {
    return position == line.size || at(line, position) == ' ';
}

/* Whether a line starts like "Chief complaint:". */
static bool starts_with_label(Slice line) {
    if (!is_at(line, 0, CAPITALS)) {
        return false;
    }
    ptrdiff_t start = 0;
    for (int words = 0; words < MOST_LABEL_WORDS; words++) {
        ptrdiff_t end = start;
        while (is_at(line, end, ALPHANUMERICS) || is_among(at(line, end), "/&-")) {
            end++;
        }
        if (end == start) {
            return false;
        }
        if (at(line, end) != ' ') {
            return at(line, end) == ':' && is_space_or_end(line, end + 1);
        }
        start = end + 1;
    }
    return false;
}

static bool has_sentence_end(Slice line) {
    for (ptrdiff_t i = 0; i < line.size; i++) {
        if (is_among(line.items[i], ".?!") && is_space_or_end(line, skip(line, i + 1, CLOSERS))) {
            return true;
        }
    }
    return false;
}

static bool is_unfinished(const Tokenizer *tokenizer, Slice line) {
    Slice word = slice(line, run_before(line, line.size).start, line.size);
    if (last_of(word) == '.') {
        return is_capitalised(word) && is_listed(tokenizer, slice(word, 0, word.size - 1), TITLES);
    }
    bool is_small = skip(word, 0, SMALLS) == word.size;
    return last_of(word) == ',' || (is_small && is_listed(tokenizer, word, UNFINISHED));
}

static bool ends_in_broken_word(Slice line, Slice after) {
    ptrdiff_t hyphen = line.size - 1;
    if (at(line, hyphen) != '-') {
        return false;
    }
    if (is_at(line, hyphen - 1, SMALLS)) {
        return is_at(after, 0, ALPHANUMERICS);
    }
    if (is_at(line, hyphen - 1, CAPITALS) && is_at(after, 0, CAPITALS)) {
        return is_at(after, 1, CAPITALS);
    }
    return is_at(line, hyphen - 1, ALPHANUMERICS) && is_at(after, 0, SMALLS | DIGITS);
}

/* How long a line would be with the first word of the next. */
static ptrdiff_t room_needed(Slice line, Slice after) {
    return line.size + 1 + find(after, 0, ' ');
}

static bool reaches_margin(ptrdiff_t needed, Margin margin) {
    /* Writers wrap by eye and typesetters by width, so a full line may be a tenth short. */
    return margin.width <= WIDEST && needed >= margin.narrowest && 10 * needed >= 9 * margin.width;
}

/* Whether a line has a word in small letters, and one such as "the" or "after". */
static bool is_running_text(const Tokenizer *tokenizer, Slice line) {
    bool has_small_word = false;
    bool has_function_word = false;
    ptrdiff_t start = 0;
    while (start < line.size) {
        Slice word = slice(line, start, run_end(line, start));
        has_small_word |= is_at(word, 0, SMALLS);
        has_function_word |= is_listed(tokenizer, word, STARTERS | UNFINISHED | LINKING);
        start = skip(line, start + word.size, SPACES);
    }
    return has_small_word && has_function_word;
}

/* Whether running text goes on with a word that has a capital wherever it stands. */
static bool continues_with_name(const Tokenizer *tokenizer, Slice line, Slice after, Margin margin,
                                bool is_prose) {
    Slice word = first_word(after);
    unsigned lists = lists_of(tokenizer, word);
    bool may_start = (lists & (STARTERS | COMMON)) && !(lists & TITLES);
    if (!is_kind(last_of(line), LETTERS) || (may_start && !equals(word, "I"))) {
        return false;
    }
    Slice last = slice(line, run_start(line, line.size), line.size);
    if (is_at(last, 0, SMALLS) && is_listed(tokenizer, last, LINKING)) {
        return true;
    }
    bool is_full = margin.width <= LESSER(WIDEST, room_needed(line, after) + RAGGEDNESS);
    if (!is_prose || !is_full || last.size == line.size) {
        return false;
    }
    return is_at(line, 0, SMALLS) || is_running_text(tokenizer, line);
}

/* Whether a sentence may run from a line into the one after it. */
static bool runs_on(const Tokenizer *tokenizer, Slice line, Slice after, Margin margin,
                    bool after_runs_on) {
    if (!has_alphanumeric(line) || !has_alphanumeric(after) || starts_with_bullet(after)) {
        return false;
    }
    ptrdiff_t needed = room_needed(line, after);
    bool is_at_margin = reaches_margin(needed, margin);
    bool is_full = is_at_margin && (needed >= NARROWEST || margin.is_wrapped);
    if (list_mark_end(after, 0) || starts_with_label(after)) {
        return is_full && is_unfinished(tokenizer, line);
    }
    if (is_unfinished(tokenizer, line) || ends_in_broken_word(line, after)) {
        return true;
    }
    if (at(after, 0) == DASH || (margin.is_wrapped && is_full)) {
        return is_full;
    }
    bool is_prose = after_runs_on || has_sentence_end(after);
    if (is_at(after, 0, SMALLS)) {
        return is_full || (is_prose && last_of(line) != ':');
    }
    if (continues_with_name(tokenizer, line, after, margin, is_prose)) {
        return true;
    }
    if (is_at_margin && !is_full) {
        is_full = (is_at(line, 0, SMALLS) && after_runs_on) || has_sentence_end(line);
    }
    return is_prose && (is_full || last_of(line) == '.');
}

static Slice without_margins(Slice line) {
    line.size = skip_repeats_back(line, line.size, ' ');
    return slice(line, skip_repeats(line, 0, ' '), line.size);
}

static ptrdiff_t widest_line(Slice block) {
    ptrdiff_t width = 0;
    ptrdiff_t start = 0;
    while (start < block.size) {
        ptrdiff_t end = find(block, start, '\n');
        Slice line = without_margins(slice(block, start, end));
        width = GREATER(width, line.size);
        start = end + 1;
    }
    return width;
}

static ptrdiff_t line_start_before(Slice block, ptrdiff_t end) {
    while (end > 0 && block.items[end - 1] != '\n') {
        end--;
    }
    return end;
}

static bool last_line_has_sentence_end(Slice block) {
    ptrdiff_t end = skip_back(block, block.size, SPACES);
    return has_sentence_end(slice(block, line_start_before(block, end), end));
}

static Margin margin_of(Slice block) {
    Margin margin = {
        .width = widest_line(block),
        .narrowest = last_line_has_sentence_end(block) ? NARROWEST_SENTENCE : NARROWEST_PROSE,
    };
    ptrdiff_t breaks = 0;
    ptrdiff_t wraps = 0;
    ptrdiff_t end = find(block, 0, '\n');
    Slice line = without_margins(slice(block, 0, end));
    while (end < block.size) {
        ptrdiff_t start = end + 1;
        end = find(block, start, '\n');
        Slice after = without_margins(slice(block, start, end));
        breaks += after.size > 0;
        wraps += is_at(after, 0, SMALLS) && reaches_margin(room_needed(line, after), margin);
        line = after;
    }
    margin.is_wrapped = wraps >= 2 && 2 * wraps >= breaks;
    return margin;
}

/* Turn the line breaks after headings and items into BREAK. Hard wraps stay as they are. */
static void mark_breaks(const Tokenizer *tokenizer, uint8_t *classes, ptrdiff_t size) {
    Slice block = {classes, size};
    if (find(block, 0, '\n') >= size - 1) {
        return; /* No sentence could run across a last line break. */
    }
    Margin margin = margin_of(block);
    /* From the end, so that each break knows whether the line after it runs on in its turn. */
    ptrdiff_t start = line_start_before(block, size);
    Slice after = without_margins(slice(block, start, size));
    bool does_run_on = false;
    while (start > 0) {
        ptrdiff_t line_break = start - 1;
        start = line_start_before(block, line_break);
        Slice line = without_margins(slice(block, start, line_break));
        does_run_on = runs_on(tokenizer, line, after, margin, does_run_on);
        classes[line_break] = does_run_on ? '\n' : BREAK;
        after = line;
    }
}

/* Placeholders. */

/* The position of the first "]" within `reach` of `start`, or 0. */
static ptrdiff_t closing_bracket(Slice block, ptrdiff_t start, ptrdiff_t reach) {
    Slice nearby = slice(block, 0, LESSER(block.size, start + reach + 1));
    ptrdiff_t bracket = find(nearby, start, ']');
    return bracket < nearby.size ? bracket : 0;
}

/* The end of the "[**Known lastname 12**]" that starts here, or 0. */
static ptrdiff_t bracketed_placeholder_end(Slice block, ptrdiff_t start) {
    if (!matches(block, start, "[**")) {
        return 0;
    }
    ptrdiff_t inside = start + 3;
    ptrdiff_t bracket = closing_bracket(block, inside, LONGEST_PLACEHOLDER_TEXT + 2);
    return bracket - 2 >= inside && matches(block, bracket - 2, "**") ? bracket + 1 : 0;
}

/* The end of the "**NAME[AAA, BBB]" that starts here, or 0. */
static ptrdiff_t named_placeholder_end(Slice block, ptrdiff_t start) {
    if (!matches(block, start, "**")) {
        return 0;
    }
    ptrdiff_t name = start + 2;
    ptrdiff_t end = name;
    while (is_ascii_capital(at(block, end)) || at(block, end) == '-') {
        end++;
    }
    if (end == name || end - name > LONGEST_PLACEHOLDER_NAME || at(block, end) != '[') {
        return 0;
    }
    ptrdiff_t bracket = closing_bracket(block, end + 1, LONGEST_PLACEHOLDER_TEXT);
    return bracket ? bracket + 1 : 0;
}

static void fill_in(uint8_t *classes, ptrdiff_t start, ptrdiff_t end) {
    memset(classes + start, FILLING, (size_t)(end - start));
    classes[start] = PLACEHOLDER;
}

/* Fill in a terminal's colour codes. Their first character, ESC, is a symbol. */
static void mask_colour_codes(uint8_t *classes, ptrdiff_t size) {
    Slice block = {classes, size};
    ptrdiff_t start = find(block, 0, SYMBOL);
    while (start < size) {
        ptrdiff_t end = start + 2;
        while (is_at(block, end, DIGITS) || at(block, end) == ';') {
            end++;
        }
        if (at(block, start + 1) == '[' && at(block, end) == 'm') {
            fill_in(classes, start, end + 1);
        }
        start = find(block, start + 1, SYMBOL);
    }
}

/* Fill each placeholder and colour code in, so that nothing cuts it. */
static void mask_placeholders(uint8_t *classes, ptrdiff_t size) {
    mask_colour_codes(classes, size);
    Slice block = {classes, size};
    ptrdiff_t star = find(block, 0, '*');
    while (star < size) {
        ptrdiff_t start = star - 1;
        ptrdiff_t end = bracketed_placeholder_end(block, start);
        if (!end) {
            start = star;
            end = named_placeholder_end(block, start);
        }
        if (end) {
            fill_in(classes, start, end);
        }
        star = find(block, star + 1, '*');
    }
}

#endif
