/* Cutting a sentence into the very words of NLTK's NLTKWordTokenizer.
 * The twin of reference/treebank.py, which explains marks, pieces and the quirks. */

#ifndef NLTK_DMS_TOKENIZE_TREEBANK_H
#define NLTK_DMS_TOKENIZE_TREEBANK_H

#include "cutting.h"

/* One sentence of a text. Positions are the text's. */
typedef struct {
    const Cutting *cutting;
    const Characters *text;
    Span sentence;
} Treebank;

/* What ends a piece, which decides how much is cut from its end. */
typedef enum { EARLY, LATE, SEPARATOR } Ending;

/* A token that ends the piece before it, or white space. */
typedef struct {
    ptrdiff_t size; /* 0 where there is no mark. */
    Ending ending;
    bool is_space;
    const char *rewritten; /* The word, if it is not the text's own characters. */
} Mark;

/* A word that is cut in two, such as "cannot". */
typedef struct {
    const char *letters;
    ptrdiff_t middle;
    bool must_end_stem;
} Fused;

static const Fused FUSED_WORDS[] = {
    {"cannot", 3, false}, {"d'ye", 1, false},  {"gimme", 3, false},  {"gonna", 3, false},
    {"gotta", 3, false},  {"lemme", 3, false}, {"more'n", 4, false}, {"wanna", 3, true},
};
static const Fused FUSED_AFTER_FUSED[] = {{"'tis", 2, false}, {"'twas", 2, false}};

/* Each of these ends with NULL. */
static const char *const CLOSING_APOSTROPHE[] = {"'", NULL};
static const char *const SHORT_CLITICS[] = {"'s", "'S", "'m", "'M", "'d", "'D", "'", NULL};
static const char *const LONG_CLITICS[] = {"'ll", "'LL", "'re", "'RE", "'ve",
                                           "'VE", "n't", "N'T", NULL};
static const char *const CLITIC_LETTERS[] = {"s", "m", "d", "t", "n", "ll", "re", "ve", NULL};

/* The character at a position of a span. Outside it is NUL, which no rule picks out. */
static inline uint32_t character_in(const Characters *text, Span span, ptrdiff_t position) {
    return position >= span.start && position < span.end ? code_point_at(text, position) : 0;
}

static inline uint32_t character_at(const Treebank *treebank, ptrdiff_t position) {
    return character_in(treebank->text, treebank->sentence, position);
}

/* One of « “ ‘ „ */
static bool is_opening_curly_quote(uint32_t character) {
    return character == 0xAB || character == 0x201C || character == 0x2018 || character == 0x201E;
}

/* One of » ” ’ */
static bool is_closing_curly_quote(uint32_t character) {
    return character == 0xBB || character == 0x201D || character == 0x2019;
}

static bool is_long_dash(uint32_t character) {
    return character >= 0x2012 && character <= 0x2015;
}

/* White space to str.split, but not to NLTK's patterns. */
static bool is_separator(uint32_t character) {
    return character >= 0x1C && character <= 0x1F;
}

/* The small letter of ASCII that a character matches when case is ignored, or the character. */
static inline uint32_t folded(uint32_t character) {
    if (character == 0x130 || character == 0x131) {
        return 'i';
    }
    if (character == 0x17F) {
        return 's';
    }
    return character < ASCII_END ? lower((uint8_t)character) : character;
}

/* Whether these small letters stand at a position of a span, in any case. */
static inline bool has_letters(const Characters *text, Span span, ptrdiff_t start,
                               const char *letters) {
    for (ptrdiff_t i = 0; letters[i]; i++) {
        if (folded(character_in(text, span, start + i)) != (uint32_t)letters[i]) {
            return false;
        }
    }
    return true;
}

static inline bool is_alphanumeric(const Characters *text, Span stem, ptrdiff_t position) {
    return has_property(text, stem, position, IS_ALPHANUMERIC) ||
           character_in(text, stem, position) == '_';
}

static inline bool is_space_at(const Treebank *treebank, ptrdiff_t position) {
    return has_property(treebank->text, treebank->sentence, position, IS_WHITE_SPACE);
}

static inline bool add_span(Tokens *tokens, Span word) {
    if (!RESERVE(tokens->words, 1)) {
        return false;
    }
    PUSH(tokens->words, word);
    return true;
}

static inline bool add_word(const Treebank *treebank, ptrdiff_t start, ptrdiff_t end) {
    if (start == end) {
        return true;
    }
    return add_span(treebank->cutting->tokens, byte_span(treebank->cutting, (Span){start, end}));
}

/* The end of this fused word if it stands here in a stem, or 0. */
static ptrdiff_t fused_end(const Characters *text, Span stem, ptrdiff_t start, const Fused *fused) {
    if (!has_letters(text, stem, start, fused->letters)) {
        return 0;
    }
    ptrdiff_t end = start + (ptrdiff_t)strlen(fused->letters);
    bool goes_on = fused->must_end_stem ? end < stem.end : is_alphanumeric(text, stem, end);
    return goes_on ? 0 : end;
}

/* Whether a fused word may start with this entry of Characters.ascii. */
static inline bool may_start_fused(uint8_t ascii) {
    static const bool first_letters[256] = {
        ['c'] = true, ['d'] = true, ['g'] = true, ['l'] = true, ['m'] = true, ['w'] = true,
    };
    return first_letters[ascii | ('a' ^ 'A')];
}

/* The fused word that starts here in a stem, or NULL. */
static const Fused *fused_at(const Characters *text, Span stem, ptrdiff_t start) {
    if (!may_start_fused(text->ascii[start]) || is_alphanumeric(text, stem, start - 1)) {
        return NULL;
    }
    for (size_t i = 0; i < sizeof FUSED_WORDS / sizeof *FUSED_WORDS; i++) {
        if (fused_end(text, stem, start, &FUSED_WORDS[i])) {
            return &FUSED_WORDS[i];
        }
    }
    return NULL;
}

/* If this fused word stands at `*position`, add its halves and move past it. */
static bool take_fused(const Treebank *treebank, Span stem, const Fused *fused,
                       ptrdiff_t *position) {
    ptrdiff_t start = *position;
    ptrdiff_t end = fused_end(treebank->text, stem, start, fused);
    if (!end) {
        return true;
    }
    *position = end;
    ptrdiff_t middle = start + fused->middle;
    return add_word(treebank, start, middle) && add_word(treebank, middle, end);
}

/* Add a stem, with fused words cut in two wherever they stand in it. */
static bool add_stem(const Treebank *treebank, Span stem) {
    ptrdiff_t start = stem.start;
    ptrdiff_t position = start;
    while (position < stem.end) {
        const Fused *fused = fused_at(treebank->text, stem, position);
        if (!fused) {
            position++;
            continue;
        }
        bool ok = add_word(treebank, start, position);
        ok = ok && take_fused(treebank, stem, fused, &position);
        ok = ok && take_fused(treebank, stem, &FUSED_AFTER_FUSED[0], &position);
        ok = ok && take_fused(treebank, stem, &FUSED_AFTER_FUSED[1], &position);
        if (!ok) {
            return false;
        }
        start = position;
    }
    return add_word(treebank, start, stem.end);
}

/* Where a piece ends once the first of these suffixes that fits has come off. */
static ptrdiff_t without_suffix(const Characters *text, Span piece, const char *const *suffixes) {
    for (; *suffixes; suffixes++) {
        size_t size = strlen(*suffixes);
        ptrdiff_t end = piece.end - (ptrdiff_t)size;
        bool has_stem = end > piece.start && text->ascii[end - 1] != '\'';
        if (has_stem && memcmp(text->ascii + end, *suffixes, size) == 0) {
            return end;
        }
    }
    return piece.end;
}

static bool add_piece(const Treebank *treebank, Span piece, Ending ending) {
    const Characters *text = treebank->text;
    size_t size = (size_t)(piece.end - piece.start);
    if (ending == SEPARATOR || size == 0 || !memchr(text->ascii + piece.start, '\'', size)) {
        return add_stem(treebank, piece);
    }
    Span stem = piece;
    if (ending == EARLY) {
        stem.end = without_suffix(text, stem, CLOSING_APOSTROPHE);
    }
    ptrdiff_t short_end = stem.end;
    stem.end = without_suffix(text, stem, SHORT_CLITICS);
    ptrdiff_t long_end = stem.end;
    stem.end = without_suffix(text, stem, LONG_CLITICS);
    return add_stem(treebank, stem) && add_word(treebank, stem.end, long_end) &&
           add_word(treebank, long_end, short_end) && add_word(treebank, short_end, piece.end);
}

/* The position of the full stop that only closing marks follow, or -1. */
static ptrdiff_t find_final_stop(const Treebank *treebank) {
    ptrdiff_t position = treebank->sentence.end - 1;
    uint32_t character = character_at(treebank, position);
    while (is_space_at(treebank, position) && !is_separator(character)) {
        position--;
        character = character_at(treebank, position);
    }
    while (is_among(character, " )]}>\"'") || is_closing_curly_quote(character)) {
        /* Quirk: a straight quote after a space opens, even at the very end. */
        if (has_letters(treebank->text, treebank->sentence, position, " \"") ||
            has_letters(treebank->text, treebank->sentence, position, " ''")) {
            return -1;
        }
        position--;
        character = character_at(treebank, position);
    }
    return character == '.' ? position : -1;
}

/* Whether the straight double quote, or the two apostrophes, at this position open. */
static bool quote_opens(const Treebank *treebank, ptrdiff_t position) {
    ptrdiff_t start = treebank->sentence.start;
    if (position <= start + 1 && character_at(treebank, start) == '"') {
        return true;
    }
    uint32_t before = character_at(treebank, position - 1);
    return is_among(before, " ([{<`") || is_opening_curly_quote(before);
}

static Mark mark_at(const Treebank *treebank, ptrdiff_t position, ptrdiff_t final_stop) {
    uint32_t character = character_at(treebank, position);
    uint32_t following = character_at(treebank, position + 1);
    bool is_doubled = character == following;
    if (is_space_at(treebank, position)) {
        Ending ending = character == ' ' ? EARLY : LATE;
        ending = is_separator(character) ? SEPARATOR : ending;
        return (Mark){.size = 1, .ending = ending, .is_space = true};
    }
    if (is_among(character, ",:")) {
        bool is_in_number =
            has_property(treebank->text, treebank->sentence, position + 1, IS_DECIMAL);
        return (Mark){.size = is_in_number ? 0 : 1, .ending = EARLY};
    }
    if (character == '.' && (is_doubled || position == final_stop)) {
        ptrdiff_t size = 1;
        while (character_at(treebank, position + size) == '.') {
            size++;
        }
        return (Mark){.size = size, .ending = EARLY};
    }
    if (is_among(character, ";@#$%&?!") || is_opening_curly_quote(character) ||
        is_long_dash(character)) {
        return (Mark){.size = 1, .ending = EARLY};
    }
    if (is_among(character, "*()[]{}<>") || is_closing_curly_quote(character)) {
        return (Mark){.size = 1, .ending = LATE};
    }
    if (character == '`') {
        return (Mark){.size = is_doubled ? 2 : 1, .ending = EARLY};
    }
    if (character == '"' || (character == '\'' && is_doubled)) {
        const char *rewritten = quote_opens(treebank, position) ? "``" : "''";
        return (Mark){.size = character == '"' ? 1 : 2, .ending = LATE, .rewritten = rewritten};
    }
    return (Mark){.size = character == '-' && is_doubled ? 2 : 0, .ending = LATE};
}

static bool add_mark(const Treebank *treebank, ptrdiff_t position, Mark mark) {
    if (mark.rewritten) {
        Tokens *tokens = treebank->cutting->tokens;
        Text word = text_of(mark.rewritten);
        return append_text(&tokens->bytes, word) &&
               add_span(tokens, last_span(&tokens->bytes, word.size));
    }
    return mark.is_space || add_word(treebank, position, position + mark.size);
}

static bool is_in_word(const Treebank *treebank, ptrdiff_t position) {
    return has_property(treebank->text, treebank->sentence, position, IS_WORD_CHARACTER);
}

/* Whether an apostrophe stands here before a word, and is not the start of a clitic. */
static bool is_leading_apostrophe(const Treebank *treebank, ptrdiff_t position) {
    if (character_at(treebank, position) != '\'' || is_in_word(treebank, position - 1) ||
        !is_in_word(treebank, position + 1)) {
        return false;
    }
    for (const char *const *letters = CLITIC_LETTERS; *letters; letters++) {
        if (has_letters(treebank->text, treebank->sentence, position + 1, *letters)) {
            return is_in_word(treebank, position + 1 + (ptrdiff_t)strlen(*letters));
        }
    }
    return true;
}

static bool add_pieces(const Treebank *treebank) {
    const Slice ascii = {treebank->text->ascii, treebank->sentence.end};
    ptrdiff_t final_stop = find_final_stop(treebank);
    ptrdiff_t start = treebank->sentence.start;
    ptrdiff_t position = start;
    while (position < ascii.size) {
        /* Shortcuts for most pieces, which are letters and digits, and mostly before a space. */
        bool is_new_piece = position == start;
        position = skip(ascii, position, ALPHANUMERICS);
        Span piece = {start, position};
        bool is_one_word = is_new_piece && !has_fused_form(slice(ascii, start, position));
        if (is_one_word && at(ascii, position) == ' ') {
            if (!add_word(treebank, start, position)) {
                return false;
            }
            position++;
            start = position;
            continue;
        }
        Mark mark = mark_at(treebank, position, final_stop);
        if (mark.size == 0) {
            bool ends_piece = is_leading_apostrophe(treebank, position);
            position++;
            if (ends_piece && !add_piece(treebank, (Span){start, position}, EARLY)) {
                return false;
            }
            start = ends_piece ? position : start;
            continue;
        }
        bool ok = is_one_word ? add_word(treebank, start, position)
                              : add_piece(treebank, piece, mark.ending);
        if (!ok || !add_mark(treebank, position, mark)) {
            return false;
        }
        /* Quirk: the second of two commas or colons starts the next piece. */
        bool is_pair =
            is_among(at(ascii, position), ",:") && is_among(at(ascii, position + 1), ",:");
        start = position + mark.size;
        position = is_pair ? start + 1 : start;
    }
    return add_piece(treebank, (Span){start, ascii.size}, LATE);
}

/* Add the words of the sentence at a span of the text. False if memory ran out. */
static bool add_treebank_words(const Cutting *cutting, Span sentence) {
    return add_pieces(&(Treebank){cutting, cutting->text, sentence});
}

#endif
