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

/* Fill a zeroed table, which the caller frees in any case. A last line without a break is left out.
 */
static Status line_table_read(LineTable *table, Text text) {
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
        ok = map_set(&table->key_ends, hash_bytes(key), (int32_t)(end - table->text) + 1);
        while (*end != '\n') {
            end++;
        }
        line = end + 1;
    }
    return ok ? OK : NO_MEMORY;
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

/* Take the next value from the rest of a line, which may be NULL. False if there is none. */
static bool next_value(const char **rest, Text *value) {
    if (*rest == NULL || **rest != '\t') {
        return false;
    }
    const char *start = *rest + 1;
    *rest = field_end(start);
    *value = (Text){start, (size_t)(*rest - start)};
    return true;
}

/* A key's first value. False if it has none. */
static bool first_value(const LineTable *table, Text key, Text *value) {
    const char *rest = after_key(table, key);
    return next_value(&rest, value);
}

#endif
