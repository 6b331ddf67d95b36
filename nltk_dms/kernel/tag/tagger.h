/* A tagger: its models, its selector and its lexicon. */

#ifndef NLTK_DMS_TAGGER_H
#define NLTK_DMS_TAGGER_H

#include "selector.h"

typedef struct {
    uint8_t *bytes;
    Mask *by_class; /* NULL for a class that may have any tag. */
} Masks;

struct Tagger {
    const Scorer *scorers[MODELS];
    int model_count; /* Without the converter. */
    Selector selector;
    HashMap classes; /* From a word of the lexicon to its class. */
    Masks masks;
    Masks upos_masks;
    WordList prefixes;
    HashMap converter_words;
    WordList stand_ins;
    const Lemmatizer *lemmatizer;
};

static int tagger_tag_count(const Tagger *tagger) {
    return tagger->scorers[0]->weights.tag_count;
}

static int count_allowed(Mask mask, int tag_count) {
    int count = 0;
    for (int tag = 0; tag < tag_count; tag++) {
        count += mask[tag] != 0;
    }
    return count;
}

static Status masks_read(Masks *masks, Buffer bytes, size_t class_count, const Scorer *scorer) {
    const int tag_count = scorer->weights.tag_count;
    if (bytes.size % class_count != 0 || bytes.size / class_count != (size_t)tag_count) {
        return MALFORMED;
    }
    masks->bytes = copy_buffer(bytes);
    masks->by_class = calloc(class_count, sizeof *masks->by_class);
    if (masks->bytes == NULL || masks->by_class == NULL) {
        return NO_MEMORY;
    }
    for (size_t i = 0; i < class_count; i++) {
        Mask mask = masks->bytes + i * (size_t)tag_count;
        int count = count_allowed(mask, tag_count);
        if (count == 0) {
            return MALFORMED;
        }
        masks->by_class[i] = count == tag_count ? NULL : mask;
    }
    return OK;
}

static void masks_free(Masks *masks) {
    free(masks->bytes);
    free(masks->by_class);
}

static Status lexicon_read(Tagger *tagger, const LexiconSpec *spec) {
    if (spec->class_count == 0 || spec->class_count > INT32_MAX) {
        return MALFORMED;
    }
    for (size_t i = 0; i < spec->words.count; i++) {
        if (spec->classes[i] == 0 || spec->classes[i] >= spec->class_count) {
            return MALFORMED;
        }
        uint64_t hash = hash_bytes(word_at(spec->words, i));
        if (!map_set(&tagger->classes, hash, (int32_t)spec->classes[i])) {
            return NO_MEMORY;
        }
    }
    return masks_read(&tagger->masks, spec->masks, spec->class_count, tagger->scorers[0]);
}

static bool copy_words(WordList *list, Words words) {
    bool ok = true;
    for (size_t i = 0; ok && i < words.count; i++) {
        ok = word_list_add(list, word_at(words, i));
    }
    return ok;
}

static Status converter_read(Tagger *tagger, const TaggerSpec *spec) {
    const ConverterSpec *converter = &spec->converter;
    const size_t stand_in_count = converter->stand_ins.count;
    if (converter->prefixes.count != (size_t)tagger_tag_count(tagger) ||
        (stand_in_count != 0 && stand_in_count != CASES)) {
        return MALFORMED;
    }
    bool ok = copy_words(&tagger->prefixes, converter->prefixes) &&
              copy_words(&tagger->stand_ins, converter->stand_ins);
    for (size_t i = 0; ok && i < converter->words.count; i++) {
        ok = map_set(&tagger->converter_words, hash_text(word_at(converter->words, i)), 1);
    }
    if (!ok) {
        return NO_MEMORY;
    }
    const LexiconSpec *lexicon = &spec->lexicon;
    return masks_read(&tagger->upos_masks, lexicon->upos_masks, lexicon->class_count,
                      tagger->scorers[CONVERTER]);
}

static bool are_valid_models(const TaggerSpec *spec) {
    const Scorer *first = spec->scorers[DOMAIN_MODEL];
    const Scorer *second = spec->scorers[GENERAL_MODEL];
    if (first == NULL) {
        return false;
    }
    const size_t tag_count = (size_t)first->weights.tag_count;
    if (spec->lemmatizer != NULL && lemmatizer_tag_count(spec->lemmatizer) != tag_count) {
        return false;
    }
    if (second == NULL) {
        return spec->selector == NULL;
    }
    return first->weights.tag_count == second->weights.tag_count;
}

static Status tagger_read(Tagger *tagger, const TaggerSpec *spec) {
    if (!are_valid_models(spec)) {
        return MALFORMED;
    }
    memcpy(tagger->scorers, spec->scorers, sizeof tagger->scorers);
    tagger->lemmatizer = spec->lemmatizer;
    tagger->model_count = spec->scorers[GENERAL_MODEL] == NULL ? 1 : 2;
    Status status = lexicon_read(tagger, &spec->lexicon);
    if (status == OK && spec->selector != NULL) {
        status = selector_read(&tagger->selector, spec->selector);
    }
    if (status == OK && spec->scorers[CONVERTER] != NULL) {
        status = converter_read(tagger, spec);
    }
    return status;
}

Status tagger_new(const TaggerSpec *spec, Tagger **tagger) {
    *tagger = calloc(1, sizeof **tagger);
    return *tagger == NULL ? NO_MEMORY : tagger_read(*tagger, spec);
}

void tagger_free(Tagger *tagger) {
    if (tagger == NULL) {
        return;
    }
    table_free(&tagger->selector.words);
    map_free(&tagger->classes);
    masks_free(&tagger->masks);
    masks_free(&tagger->upos_masks);
    word_list_free(&tagger->prefixes);
    map_free(&tagger->converter_words);
    word_list_free(&tagger->stand_ins);
    free(tagger);
}

#endif
