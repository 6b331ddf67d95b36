/* One call's scratch memory and word cache. A call has its workspace to itself, so threads
   share nothing that changes. */

enum { CACHE_SLOTS = 1 << 17, CACHE_WORDS = 1 << 16, CACHE_BYTES = 40 << 20 };

/* What is known of a word type. `entries` are places in the arenas; 0 until first needed. */
typedef struct {
    uint64_t identity;
    uint64_t selection; /* Its form's key in the selector's table, with its number. */
    PyObject *labels;
    struct { uint32_t place : 28, word_case : 3, restricted : 1; } entries[2];
} Word;

typedef struct {
    PyObject *text, *labels;
    uint32_t entry;
    uint16_t tag;
    bool restricted; /* Whether some of its labels are None. */
} Token;

typedef struct { size_t start, length; int model, style; } Sentence;
typedef struct { int64_t score; uint64_t history; size_t previous; } Node;
typedef struct { int64_t step; size_t from, to; } Edge;
typedef struct { int64_t score; uint32_t place, tag; } Candidate;
typedef struct { size_t nodes, edges; } Column; /* Where they end. */

typedef struct Workspace {
    struct Workspace *next;
    Word *cache;
    void *cache_block;
    size_t cached;
    VECTOR(uint64_t) arenas[2]; /* Each model's entries, the boundary's first. */

    VECTOR(Sentence) sentences;
    VECTOR(Token) tokens;
    VECTOR(Word) words;
    VECTOR(const uint64_t *) entries;
    VECTOR(uint64_t) keys;
    VECTOR(uint32_t) rows;
    VECTOR(int16_t) scores;
    VECTOR(Candidate) candidates;
    VECTOR(Node) nodes;
    VECTOR(Edge) edges;
    VECTOR(Column) columns;
    bool easiest_first; /* Whether that search made the lattice. */
} Workspace;

static void workspace_free(Workspace *w) {
    void *all[] = {w->cache_block, w->arenas[0].items, w->arenas[1].items, w->sentences.items,
                   w->tokens.items, w->words.items, w->entries.items, w->keys.items, w->rows.items,
                   w->scores.items, w->candidates.items, w->nodes.items, w->edges.items,
                   w->columns.items, w};
    for (size_t i = 0; i < sizeof all / sizeof *all; i++) free(all[i]);
}

static Workspace *workspace_new(void) {
    Workspace *w = calloc(1, sizeof *w);
    /* Not in huge pages, so that a short run touches little of it. */
    if (!w || !(w->cache_block = calloc(CACHE_SLOTS + 2, sizeof(Word)))) return free(w), NULL;
    w->cache = (Word *)((char *)w->cache_block + -(uintptr_t)w->cache_block % 64);
    return w;
}

static void cache_clear(Workspace *w) {
    memset(w->cache, 0, CACHE_SLOTS * sizeof(Word));
    w->cached = 0;
}

/* The word's slot, or the free one where it belongs. */
INLINE Word *cache_slot(const Workspace *w, uint64_t identity) {
    size_t slot = identity >> 1 & (CACHE_SLOTS - 1);
    while (w->cache[slot].identity != identity && w->cache[slot].identity)
        slot = (slot + 1) & (CACHE_SLOTS - 1);
    return &w->cache[slot];
}

/* A 63-bit hash of a string, never 0. It stands for the string, so the cache holds no text. */
INLINE uint64_t identity_of(PyObject *token) {
    const uint8_t *bytes = PyUnicode_DATA(token);
    size_t kind = PyUnicode_KIND(token), size = (size_t)PyUnicode_GET_LENGTH(token) * kind;
    uint64_t hash = (8 * size + kind) * BOUNDARY, last = 0;
    if (size >= 8) {
        for (size_t i = 0; i + 8 < size; i += 8) {
            memcpy(&last, bytes + i, 8);
            hash = mix(hash ^ last);
        }
        memcpy(&last, bytes + size - 8, 8);
    } else if (size >= 4) {
        uint32_t low, high;
        memcpy(&low, bytes, 4), memcpy(&high, bytes + size - 4, 4);
        last = (uint64_t)high << 32 | low;
    } else if (size) {
        last = (uint64_t)(bytes[0] | bytes[size / 2] << 8 | bytes[size - 1] << 16);
    }
    return mix(hash ^ last) | 1;
}
