/* A lemmatiser's tables. Each has a line for each key: the key, then its values, each after a tab.
 */

#ifndef NLTK_DMS_LEMMATIZE_TABLES_H
#define NLTK_DMS_LEMMATIZE_TABLES_H

#include "../common/hashmap.h"

typedef struct {
    char *text;
    HashMap key_ends; /* From a key to where it ends in the text, counted from 1. */
} LineTable;

/* Where the key or the value that starts here ends. There must be a line break after it. */
static const char *field_end(const char *field) {
    while (*field != '\t' && *field != '\n') {
        field++;
    }
    return field;
}

static size_t count_lines(Text text) {
    size_t count = 0;
    for (size_t i = 0; i < text.size; i++) {
        count += text.bytes[i] == '\n';
    }
    return count;
}

/* Note where a key ends in its table's text, counted from 1. False if memory ran out. */
typedef bool AddKey(HashMap *key_ends, Text key, int32_t end);

/* Fill a zeroed table, which the caller frees in any case. A last line without a break is left out.
 */
static Status read_lines(LineTable *table, Text text, AddKey *add_key) {
    if (text.size >= INT32_MAX) {
        return MALFORMED;
    }
    table->text = copy_buffer(text);
    const size_t line_count = count_lines(text);
    bool ok = table->text != NULL && map_reserve(&table->key_ends, line_count);
    const char *line = table->text;
    for (size_t i = 0; ok && i < line_count; i++) {
        const char *end = field_end(line);
        Text key = {line, (size_t)(end - line)};
        ok = add_key(&table->key_ends, key, (int32_t)(end - table->text) + 1);
        while (*end != '\n') {
            end++;
        }
        line = end + 1;
    }
    return ok ? OK : NO_MEMORY;
}

static bool add_word(HashMap *key_ends, Text word, int32_t end) {
    return map_set(key_ends, hash_bytes(word), end);
}

static Status line_table_read(LineTable *table, Text text) {
    return read_lines(table, text, add_word);
}

static void line_table_free(LineTable *table) {
    free(table->text);
    map_free(&table->key_ends);
}

/* What follows a key on its line, or NULL if the table lacks the key. */
static const char *after_key(const LineTable *table, Text key) {
    int32_t end = map_get(&table->key_ends, hash_bytes(key));
    return end == 0 ? NULL : table->text + end - 1;
}

static Text value_after(const char *tab) {
    const char *start = tab + 1;
    return (Text){start, (size_t)(field_end(start) - start)};
}

/* Take the next value from the rest of a line, which may be NULL. False if there is none. */
static bool next_value(const char **rest, Text *value) {
    if (*rest == NULL || **rest != '\t') {
        return false;
    }
    *value = value_after(*rest);
    *rest = value->bytes + value->size;
    return true;
}

/* A key's first value. False if it has none. */
static bool first_value(const LineTable *table, Text key, Text *value) {
    const char *rest = after_key(table, key);
    return next_value(&rest, value);
}

/* Endings are hashed from their last byte to their first, and the table knows every shorter ending
   of each. So a search can go back through a word, and stop at the first byte that it lacks. */
typedef struct {
    LineTable lines;
} EndingTable;

enum { ONLY_A_PART = -1 }; /* In place of a key's end: this only ends a longer one. */

static bool add_ending(HashMap *key_ends, Text ending, int32_t end) {
    uint64_t hash = EMPTY_HASH;
    for (size_t byte = ending.size; byte > 0; byte--) {
        if (map_get(key_ends, hash) == 0 && !map_set(key_ends, hash, ONLY_A_PART)) {
            return false;
        }
        hash = hash_onto(hash, (uint8_t)ending.bytes[byte - 1]);
    }
    return map_set(key_ends, hash, end);
}

static Status ending_table_read(EndingTable *table, Text text) {
    return read_lines(&table->lines, text, add_ending);
}

static void ending_table_free(EndingTable *table) {
    line_table_free(&table->lines);
}

typedef struct {
    size_t size;
    const char *replacements; /* The rest of its line, or NULL if there is no such ending. */
} Ending;

/* The longest ending of a text that has replacements. It may be empty, or the whole text. */
static Ending longest_ending(const EndingTable *table, Text text) {
    Ending longest = {0, NULL};
    uint64_t hash = EMPTY_HASH;
    for (size_t size = 0;; size++) {
        const int32_t end = map_get(&table->lines.key_ends, hash);
        if (end > 0 && table->lines.text[end - 1] == '\t') {
            longest = (Ending){size, table->lines.text + end - 1};
        }
        if (end == 0 || size == text.size) {
            return longest;
        }
        hash = hash_onto(hash, (uint8_t)text.bytes[text.size - 1 - size]);
    }
}

#endif
