/* Cutting a sentence into words as they were written. The twin of reference/words.py.
 * A function whose name ends in _end gives 0 where its kind of token does not start. */

#ifndef NLTK_DMS_TOKENIZE_WORDS_H
#define NLTK_DMS_TOKENIZE_WORDS_H

#include "runs.h"

enum { MOST_CLITICS = 3, LONGEST_MAILBOX = 64, SHORTEST_ITEM = 4, FUSED_HALF = 3 };

/* The edges of the tokens of one word, from the last edge to the first. */
typedef struct {
    ptrdiff_t edges[MOST_CLITICS + 6];
    int count;
} Cuts;

/* Whether the straight quotation mark at this span opens a quotation. */
static bool opens_quotation(Slice sentence, Span span) {
    if (is_at(sentence, span.end, ALPHANUMERICS)) {
        return !is_at(sentence, span.start - 1, ALPHANUMERICS);
    }
    if (skip(sentence, span.end, SPACES) == sentence.size) {
        return false;
    }
    uint8_t before = at(sentence, span.start - 1);
    return span.start == 0 || is_kind(before, SPACES) || is_among(before, "([{<");
}

/* A placeholder, an emoji, or a mark that is repeated. */
static ptrdiff_t whole_end(Slice sentence, ptrdiff_t start) {
    uint8_t first = at(sentence, start);
    ptrdiff_t end = start + 1;
    switch (first) {
    case PLACEHOLDER:
        return skip_repeats(sentence, end, FILLING);
    case EMOJI:
        while (at(sentence, end) == EMOJI || at(sentence, end) == ACCENT) {
            end++;
        }
        return end;
    case ELLIPSIS:
    case DASH:
        return skip_repeats(sentence, end, first);
    case '.':
    case '-':
    case '*':
        end = skip_repeats(sentence, end, first);
        return end - start >= 2 ? end : 0;
    case '`':
    case '\'':
        return at(sentence, end) == first ? end + 1 : 0;
    default:
        /* The end of italics stays with the mark before it. */
        end = is_among(first, "?!,;:") ? skip_repeats(sentence, end, '_') : end;
        return end > start + 1 && !is_at(sentence, end, ALPHANUMERICS) ? end : 0;
    }
}

static ptrdiff_t web_address_end(Slice sentence, ptrdiff_t start) {
    static const char *const prefixes[] = {"http://", "https://", "ftp://", "www."};
    if (!is_among(lower(at(sentence, start)), "hfw")) {
        return 0;
    }
    ptrdiff_t position = 0;
    for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes; i++) {
        if (matches(sentence, start, prefixes[i])) {
            position = start + (ptrdiff_t)strlen(prefixes[i]);
        }
    }
    ptrdiff_t end = 0;
    while (position && position < sentence.size) {
        uint8_t char_class = sentence.items[position];
        if (is_kind(char_class, SPACES | QUOTES) || is_among(char_class, "<>") ||
            char_class == PLACEHOLDER) {
            break;
        }
        position++;
        if (is_kind(char_class, ALPHANUMERICS) || is_among(char_class, "/=")) {
            end = position;
        }
    }
    return end;
}

static ptrdiff_t emoticon_end(Slice sentence, ptrdiff_t start) {
    ptrdiff_t mouth = at(sentence, start + 1) == '-' ? start + 2 : start + 1;
    bool has_face = is_among(at(sentence, start), ":;") && is_among(at(sentence, mouth), "()DP");
    return has_face && !is_at(sentence, mouth + 1, ALPHANUMERICS) ? mouth + 1 : 0;
}

/* Whether "90s" or "05" starts here, and no longer number. */
static bool is_decade(Slice sentence, ptrdiff_t start) {
    if (!is_at(sentence, start, DIGITS) || !is_at(sentence, start + 1, DIGITS)) {
        return false;
    }
    uint8_t after = at(sentence, start + 2);
    if (is_kind(after, ALPHANUMERICS) || after == '\'') {
        return after == 's';
    }
    return !is_among(after, ".,:") || !is_at(sentence, start + 3, DIGITS);
}

/* Whether the word that starts here owns the apostrophe before it: "'em", "'90s". */
static bool is_elision(const Tokenizer *tokenizer, Slice sentence, ptrdiff_t start) {
    if (is_decade(sentence, start)) {
        return true;
    }
    ptrdiff_t end = skip(sentence, start, ALPHANUMERICS);
    Slice word = slice(sentence, start, end);
    bool is_n = word.size == 1 && at(word, 0) == 'n';
    if (at(sentence, end) == '\'' && !is_n) {
        return false; /* A quoted word, as in "the letter 's'". */
    }
    return is_listed(tokenizer, word, ELISIONS);
}

/* Whether the class here is a token of its own. */
static bool is_alone(const Tokenizer *tokenizer, Slice sentence, ptrdiff_t start, bool is_first) {
    uint8_t first = at(sentence, start);
    switch (first) {
    case '\'':
        return !is_elision(tokenizer, sentence, start + 1);
    case '-':
        return skip(sentence, start + 1, LETTERS) - start - 1 >= (is_first ? 1 : SHORTEST_ITEM);
    case SYMBOL: /* A bullet that the alphabet does not know. */
        return is_first && skip(sentence, start + 1, LETTERS) - start - 1 >= SHORTEST_ITEM;
    case '.':
        return !is_at(sentence, start + 1, ALPHANUMERICS);
    default:
        return is_kind(first, MARKS) || is_among(first, ",:");
    }
}

/* The token that starts here, if it is not an ordinary word. */
static ptrdiff_t mark_end(const Tokenizer *tokenizer, Slice sentence, ptrdiff_t start,
                          bool is_first) {
    ptrdiff_t end = whole_end(sentence, start);
    if (!end && is_at(sentence, start, LETTERS)) {
        end = web_address_end(sentence, start);
    }
    if (!end && is_first) {
        end = list_mark_end(sentence, start);
    }
    if (!end && (is_first || is_at(sentence, start - 1, SPACES))) {
        end = emoticon_end(sentence, start);
    }
    if (!end && is_alone(tokenizer, sentence, start, is_first)) {
        end = start + 1;
    }
    return end;
}

/* Where a word goes on, if it is broken over two lines at this position; or 0. */
static ptrdiff_t after_word_break(const Tokenizer *tokenizer, Slice sentence, ptrdiff_t hyphen) {
    if (at(sentence, hyphen) != '-' || !is_at(sentence, hyphen - 1, ALPHANUMERICS)) {
        return 0;
    }
    ptrdiff_t line_break = skip_repeats(sentence, hyphen + 1, ' ');
    if (at(sentence, line_break) != '\n') {
        return 0;
    }
    ptrdiff_t start = skip_repeats(sentence, line_break + 1, ' ');
    if (!is_at(sentence, start, ALPHANUMERICS)) {
        return 0;
    }
    ptrdiff_t end = skip(sentence, start, ALPHANUMERICS);
    bool is_conjunction = is_listed(tokenizer, slice(sentence, start, end), CONJUNCTIONS);
    return is_conjunction && is_at(sentence, end, SPACES) ? 0 : start;
}

/* The ordinary word that starts here, with any clitics and full stop. */
static ptrdiff_t word_end(const Tokenizer *tokenizer, Slice sentence, ptrdiff_t start) {
    ptrdiff_t position = skip(sentence, start + 1, ALPHANUMERICS);
    while (position < sentence.size) {
        uint8_t char_class = sentence.items[position];
        if (is_kind(char_class, SPACES | MARKS)) {
            break;
        }
        if (is_among(char_class, ".-'") && at(sentence, position + 1) == char_class) {
            break;
        }
        bool is_in_number =
            is_at(sentence, position - 1, DIGITS) && is_at(sentence, position + 1, DIGITS);
        if (is_among(char_class, ",:") && !is_in_number) {
            break;
        }
        ptrdiff_t next_line = after_word_break(tokenizer, sentence, position);
        position = skip(sentence, next_line ? next_line : position + 1, ALPHANUMERICS);
    }
    return position;
}

/* The "@example.org" that starts here. */
static ptrdiff_t mail_domain_end(Slice sentence, ptrdiff_t start) {
    if (!is_at(sentence, start + 1, ALPHANUMERICS)) {
        return 0;
    }
    ptrdiff_t end = 0;
    for (ptrdiff_t i = start + 2; i < sentence.size; i++) {
        if (is_at(sentence, i, ALPHANUMERICS)) {
            end = i + 1;
        } else if (!is_among(at(sentence, i), "._-")) {
            break;
        }
    }
    return end;
}

/* One or two capitals of ASCII. */
static ptrdiff_t initials_end(Slice sentence, ptrdiff_t start) {
    if (!is_ascii_capital(at(sentence, start))) {
        return 0;
    }
    return is_ascii_capital(at(sentence, start + 1)) ? start + 2 : start + 1;
}

/* A word that goes on past the mark after it: a mail address, or "AT&T". */
static ptrdiff_t joined_end(Slice sentence, Span word) {
    if (at(sentence, word.end) == '@' && word.end - word.start <= LONGEST_MAILBOX) {
        return mail_domain_end(sentence, word.end);
    }
    if (at(sentence, word.end) == '&' && initials_end(sentence, word.start) == word.end) {
        ptrdiff_t end = initials_end(sentence, word.end + 1);
        return is_at(sentence, end, ALPHANUMERICS) ? 0 : end;
    }
    return 0;
}

static ptrdiff_t without_quote(Slice sentence, ptrdiff_t start, ptrdiff_t end) {
    return end - start > 1 && at(sentence, end - 1) == '\'' ? end - 1 : end;
}

static ptrdiff_t without_clitic(Slice sentence, ptrdiff_t start, ptrdiff_t end) {
    static const char *const clitics[] = {"n't", "'ll", "'re", "'ve", "'s", "'m", "'d"};
    Slice word = slice(sentence, start, end);
    word.size = skip_repeats_back(word, word.size, '_');
    if (at(word, word.size - 2) != '\'' && at(word, word.size - 3) != '\'') {
        return end;
    }
    for (size_t i = 0; i < sizeof clitics / sizeof *clitics; i++) {
        ptrdiff_t stem_size = word.size - (ptrdiff_t)strlen(clitics[i]);
        if (stem_size > 0 && matches(word, stem_size, clitics[i])) {
            return start + stem_size;
        }
    }
    return end;
}

/* Whether the full stop after a word is part of it. */
static bool keeps_full_stop(const Tokenizer *tokenizer, Slice sentence, ptrdiff_t start,
                            ptrdiff_t stop) {
    Slice word = word_before(tokenizer, slice(sentence, start, stop), stop - start);
    if (is_dotted(word)) {
        return true; /* "b.i.d." is spelled alike at the end of a sentence. */
    }
    ptrdiff_t following = skip(sentence, stop + 1, CLOSERS | SPACES);
    if (following == sentence.size) {
        return false;
    }
    if (is_abbreviation(word, lists_of(tokenizer, word))) {
        return true;
    }
    if (word.size == 0 || is_at(sentence, stop + 1, CLOSERS)) {
        return false;
    }
    /* The sentence goes on, so an unknown word is an abbreviation unless a capital follows. */
    return is_at(sentence, following, SMALLS | DIGITS) || is_among(at(sentence, following), ",;:");
}

/* Whether a word is "cannot" or the like. */
static inline bool is_fused(const Tokenizer *tokenizer, Slice word) {
    return has_fused_form(word) && is_listed(tokenizer, word, FUSED);
}

static inline void add_cut(Cuts *cuts, ptrdiff_t edge) {
    if (cuts->count == 0 || edge < cuts->edges[cuts->count - 1]) {
        cuts->edges[cuts->count] = edge;
        cuts->count++;
    }
}

/* From a word's end come off: a quote, a stop, a quote, clitics. */
static void cut_word(const Tokenizer *tokenizer, Slice sentence, Span word, Cuts *cuts) {
    ptrdiff_t start = word.start;
    add_cut(cuts, word.end);
    ptrdiff_t end = without_quote(sentence, start, word.end);
    add_cut(cuts, end);
    ptrdiff_t stop = end - 1;
    while (stop > start && at(sentence, stop) == '_') {
        stop--;
    }
    bool has_stop = stop > start && at(sentence, stop) == '.';
    if (has_stop && !keeps_full_stop(tokenizer, sentence, start, stop)) {
        add_cut(cuts, stop);
        end = without_quote(sentence, start, stop);
        add_cut(cuts, end);
    }
    for (int i = 0; i < MOST_CLITICS; i++) {
        end = without_clitic(sentence, start, end);
        add_cut(cuts, end);
    }
    if (is_fused(tokenizer, slice(sentence, start, end))) {
        add_cut(cuts, start + FUSED_HALF);
    }
    add_cut(cuts, start);
}

/* The tokens of the mark or the word that starts here. */
static void next_tokens(const Tokenizer *tokenizer, Slice sentence, ptrdiff_t start, bool is_first,
                        Cuts *cuts) {
    cuts->count = 0;
    ptrdiff_t end = mark_end(tokenizer, sentence, start, is_first);
    if (end) {
        add_cut(cuts, end);
        add_cut(cuts, start);
        return;
    }
    Span word = {start, word_end(tokenizer, sentence, start)};
    ptrdiff_t joined = joined_end(sentence, word);
    word.end = joined ? joined : word.end;
    cut_word(tokenizer, sentence, word, cuts);
}

#endif
