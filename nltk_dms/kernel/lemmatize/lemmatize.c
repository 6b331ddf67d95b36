/* A word and its tag to a lemma: the twin of `TagLemmatizer` in decoding/lemmas.py.
   A function that returns bool returns false on failure, unless it answers a question. */

#include "lemmatize.h"

#include "tables.h"

enum { LONGEST_ENDING = 8, CAPITAL_SIGMA = 0x3A3 };

typedef struct {
    LineTable words;
    EndingTable endings;
    const LineTable *word_list;
    Capitals capitals;
} TagLemmas;

struct Lemmatizer {
    TagLemmas *tags;
    size_t tag_count;
    LineTable *word_lists;
    size_t list_count;
};

static Status tag_lemmas_read(TagLemmas *tables, const TagLemmasSpec *spec, const Lemmatizer *all) {
    bool has_list = spec->word_list >= 0 && (size_t)spec->word_list < all->list_count;
    if (!has_list || spec->capitals < 0 || spec->capitals >= KINDS_OF_CAPITALS) {
        return MALFORMED;
    }
    tables->word_list = &all->word_lists[spec->word_list];
    tables->capitals = (Capitals)spec->capitals;
    Status status = line_table_read(&tables->words, spec->words);
    return status == OK ? ending_table_read(&tables->endings, spec->endings) : status;
}

static Status lemmatizer_read(Lemmatizer *lemmatizer, const LemmatizerSpec *spec) {
    lemmatizer->tags = calloc(spec->tag_count + 1, sizeof *lemmatizer->tags);
    lemmatizer->word_lists = calloc(spec->word_lists.count + 1, sizeof *lemmatizer->word_lists);
    if (lemmatizer->tags == NULL || lemmatizer->word_lists == NULL) {
        return NO_MEMORY;
    }
    lemmatizer->tag_count = spec->tag_count;
    lemmatizer->list_count = spec->word_lists.count;
    Status status = OK;
    for (size_t i = 0; status == OK && i < lemmatizer->list_count; i++) {
        status = line_table_read(&lemmatizer->word_lists[i], word_at(spec->word_lists, i));
    }
    for (size_t i = 0; status == OK && i < lemmatizer->tag_count; i++) {
        status = tag_lemmas_read(&lemmatizer->tags[i], &spec->tags[i], lemmatizer);
    }
    return status;
}

Status lemmatizer_new(const LemmatizerSpec *spec, Lemmatizer **lemmatizer) {
    *lemmatizer = calloc(1, sizeof **lemmatizer);
    return *lemmatizer == NULL ? NO_MEMORY : lemmatizer_read(*lemmatizer, spec);
}

void lemmatizer_free(Lemmatizer *lemmatizer) {
    if (lemmatizer == NULL) {
        return;
    }
    for (size_t i = 0; i < lemmatizer->tag_count; i++) {
        line_table_free(&lemmatizer->tags[i].words);
        ending_table_free(&lemmatizer->tags[i].endings);
    }
    for (size_t i = 0; i < lemmatizer->list_count; i++) {
        line_table_free(&lemmatizer->word_lists[i]);
    }
    free(lemmatizer->tags);
    free(lemmatizer->word_lists);
    free(lemmatizer);
}

size_t lemmatizer_tag_count(const Lemmatizer *lemmatizer) {
    return lemmatizer->tag_count;
}

static bool set_text(Bytes *bytes, Text text) {
    bytes->size = 0;
    return append_text(bytes, text);
}

/* Only a sigma's lower case depends on its neighbours, so only then is the whole word asked about.
 */
static bool find_lower_case(Host *host, Text word, Bytes *lower) {
    if (is_ascii(word)) {
        if (!set_text(lower, word)) {
            return false;
        }
        char *letters = lower->items;
        for (size_t i = 0; i < word.size; i++) {
            letters[i] = ascii_lower_case(letters[i]);
        }
        return true;
    }
    bool ok = set_text(lower, text_of(""));
    for (size_t byte = 0; ok && byte < word.size;) {
        Character character = decode_character(word, byte);
        const char small = ascii_lower_case(word.bytes[byte]);
        Text lowered = {&small, 1};
        if (character.code_point == CAPITAL_SIGMA) {
            return ask(host, IN_LOWER_CASE, 0, word, &lowered) && set_text(lower, lowered);
        }
        if (character.code_point >= ASCII_END) {
            ok = ask(host, IN_LOWER_CASE, 0, (Text){word.bytes + byte, character.size}, &lowered);
        }
        ok = ok && append_text(lower, lowered);
        byte += character.size;
    }
    return ok;
}

/* The first byte of the character `count` before the one at `byte`, or else 0. */
static size_t characters_back(Text text, size_t byte, size_t count) {
    while (count > 0 && byte > 0) {
        byte--;
        count -= !continues_a_character(text.bytes[byte]);
    }
    return byte;
}

static size_t first_character_size(Text text) {
    return text.size == 0 ? 0 : decode_character(text, 0).size;
}

static Text text_from(Text text, size_t start) {
    return (Text){text.bytes + start, text.size - start};
}

/* The first of a stem's replacements that gives a listed lemma, or else the very first. */
static bool replace_ending(const TagLemmas *tables, Text stem, const char *replacements,
                           Bytes *lemma) {
    const Text likeliest = value_after(replacements);
    const bool has_choice = likeliest.bytes[likeliest.size] == '\t';
    const char *rest = replacements;
    Text replacement;
    while (has_choice && next_value(&rest, &replacement)) {
        if (!set_text(lemma, stem) || !append_text(lemma, replacement)) {
            return false;
        }
        if (after_key(tables->word_list, whole_text(lemma)) != NULL) {
            return true;
        }
    }
    return set_text(lemma, stem) && append_text(lemma, likeliest);
}

/* Steps 2 to 4. */
static bool find_lower_case_lemma(const TagLemmas *tables, Text lower, Bytes *lemma) {
    Text stored;
    if (first_value(&tables->words, lower, &stored)) {
        return set_text(lemma, stored);
    }
    size_t earliest = characters_back(lower, lower.size, LONGEST_ENDING);
    earliest = GREATER(earliest, first_character_size(lower));
    const Ending ending = longest_ending(&tables->endings, text_from(lower, earliest));
    if (lower.size == 0 || ending.replacements == NULL) {
        return set_text(lemma, lower);
    }
    const Text stem = {lower.bytes, lower.size - ending.size};
    return replace_ending(tables, stem, ending.replacements, lemma);
}

/* It uses `lemma->text` for its own work. */
static bool find_keeps_capitals(const TagLemmas *tables, Host *host, Text word, Lemma *lemma,
                                bool *keeps) {
    if (tables->capitals == ALL_CAPITALS) {
        *keeps = true;
        return true;
    }
    const char *listed = after_key(tables->word_list, whole_text(&lemma->lower_lemma));
    if (listed != NULL) {
        *keeps = *listed == '\t';
    } else if (tables->capitals == UNLISTED_CAPITALS) {
        *keeps = true;
    } else {
        Text rest = text_from(word, first_character_size(word));
        if (!find_lower_case(host, rest, &lemma->text)) {
            return false;
        }
        *keeps = !are_equal(rest, whole_text(&lemma->text));
    }
    return true;
}

/* The part that the lower-case lemma shares with the word comes from the word itself. */
static bool restore_capitals(Text word, Lemma *lemma) {
    const Text lower = whole_text(&lemma->lower_word);
    const Text lower_lemma = whole_text(&lemma->lower_lemma);
    size_t shared = 0;
    while (shared < LESSER(lower.size, lower_lemma.size) &&
           lower.bytes[shared] == lower_lemma.bytes[shared]) {
        shared++;
    }
    /* Bytes end in zeros, so the one after the last can be read. */
    while (shared > 0 && continues_a_character(lower.bytes[shared])) {
        shared--;
    }
    size_t changed = 0;
    for (size_t byte = shared; byte < lower.size; byte++) {
        changed += !continues_a_character(lower.bytes[byte]);
    }
    Text kept = {word.bytes, characters_back(word, word.size, changed)};
    return set_text(&lemma->text, kept) &&
           append_text(&lemma->text, text_from(lower_lemma, shared));
}

static bool find_lemma(const TagLemmas *tables, Host *host, Text word, Lemma *lemma) {
    if (!find_lower_case(host, word, &lemma->lower_word)) {
        return false;
    }
    if (are_equal(word, whole_text(&lemma->lower_word))) {
        return find_lower_case_lemma(tables, word, &lemma->text);
    }
    Text stored;
    if (first_value(&tables->words, word, &stored)) {
        return set_text(&lemma->text, stored);
    }
    if (!find_lower_case_lemma(tables, whole_text(&lemma->lower_word), &lemma->lower_lemma)) {
        return false;
    }
    bool keeps_capitals;
    if (!find_keeps_capitals(tables, host, word, lemma, &keeps_capitals)) {
        return false;
    }
    if (keeps_capitals) {
        return restore_capitals(word, lemma);
    }
    return set_text(&lemma->text, whole_text(&lemma->lower_lemma));
}

Status lemmatize(const Lemmatizer *lemmatizer, Host *host, Text word, int tag, Lemma *lemma) {
    if (tag < 0 || (size_t)tag >= lemmatizer->tag_count) {
        return MALFORMED;
    }
    return host_status(host, find_lemma(&lemmatizer->tags[tag], host, word, lemma));
}

void lemma_free(Lemma *lemma) {
    free(lemma->text.items);
    free(lemma->lower_word.items);
    free(lemma->lower_lemma.items);
}
