/* The network, laid out for decoding. model/network.py has its formula, and these sizes. */

#ifndef NLTK_DMS_NETWORK_H
#define NLTK_DMS_NETWORK_H

#include "featureset.h"
#include "instructions.h"
#include "weights.h"

enum {
    WORD_REACH = 3,
    TAG_REACH = 6,
    VECTOR_SIZE = 32,
    NETWORK_INPUTS = (2 * WORD_REACH + 1) * VECTOR_SIZE,
    HIDDEN = 128,
    INPUT_ZERO = 64,
    ROW_UNIT = 64,
    HIDDEN_UNIT = 128,
    MOST_NETWORK_TEMPLATES = 8,
    LARGEST_BIAS = 1 << 24,
    LARGEST_LINEAR_WEIGHT = 1024,
};

/* The matrices are laid out as `vectors.multiply` reads them, one block of outputs after another.
 */
typedef struct {
    Weight hidden_weights[HIDDEN / BLOCK][NETWORK_INPUTS * BLOCK];
    Weight output_weights[HIDDEN * BLOCK];
    Weight tag_rows[2 * TAG_REACH + 1][BLOCK + 1][HIDDEN]; /* The boundary follows the last tag. */
    Weight style_rows[STYLES][HIDDEN];
    int32_t hidden_bias[HIDDEN];
    int32_t output_bias[BLOCK];

    Template templates[MOST_NETWORK_TEMPLATES];
    int template_count;
    Weights vectors; /* A row for each feature. */
    int tag_count;
    int linear_weight;
    int doubt_lead; /* A word is doubtful unless its best tag leads by so much. */
    double scale;
    Allocation allocation; /* Of the network itself. */
} Network;

INLINE Activation activation(int32_t number) {
    return (Activation)GREATER(0, LESSER(number, HIGHEST_ACTIVATION));
}

static bool is_valid_network(const NetworkSpec *spec, const Features *features, size_t tag_count) {
    const size_t row_count = (2 * TAG_REACH + 1) * (tag_count + 1) + STYLES;
    const bool sizes_fit = tag_count <= BLOCK && spec->templates.count <= MOST_NETWORK_TEMPLATES &&
                           spec->vectors.size == spec->keys.size / sizeof(uint64_t) * VECTOR_SIZE &&
                           spec->hidden_weights.size == NETWORK_INPUTS * HIDDEN &&
                           spec->hidden_bias.size == HIDDEN * sizeof(int32_t) &&
                           spec->context_rows.size == row_count * HIDDEN &&
                           spec->output_weights.size == HIDDEN * tag_count &&
                           spec->output_bias.size == tag_count * sizeof(int32_t);
    const bool numbers_fit = spec->linear_weight >= 0 &&
                             spec->linear_weight <= LARGEST_LINEAR_WEIGHT && spec->doubt_lead > 0 &&
                             spec->doubt_lead <= 1 << 16 && spec->scale > 0 && spec->scale <= 1;
    bool is_valid = sizes_fit && numbers_fit &&
                    are_valid_templates(spec->templates, 0, features->attribute_count);
    for (size_t i = 0; is_valid && i < spec->templates.count; i++) {
        is_valid = spec->templates.items[i].atom_count == 1 &&
                   spec->templates.items[i].atoms[0].offset == 0;
    }
    return is_valid;
}

/* Copy some biases. Returns whether they are small enough that no sum overflows. */
static bool read_biases(int32_t *biases, Buffer given) {
    memcpy(biases, given.bytes, given.size);
    bool are_small = true;
    for (size_t i = 0; i < given.size / sizeof *biases; i++) {
        are_small &= biases[i] >= -LARGEST_BIAS && biases[i] <= LARGEST_BIAS;
    }
    return are_small;
}

/* Lay out a matrix that has a row for each input, and `width` outputs in each row. */
static void lay_out_matrix(Weight *blocks, Buffer matrix, size_t width) {
    const size_t input_count = matrix.size / width;
    for (size_t input = 0; input < input_count; input++) {
        for (size_t output = 0; output < width; output++) {
            Weight *block = blocks + output / BLOCK * input_count * BLOCK;
            block[matrix_place(input, output % BLOCK)] =
                (Weight)matrix.bytes[input * width + output];
        }
    }
}

static void read_layers(Network *network, const NetworkSpec *spec) {
    lay_out_matrix((Weight *)network->hidden_weights, spec->hidden_weights, HIDDEN);
    lay_out_matrix(network->output_weights, spec->output_weights, (size_t)network->tag_count);
    const size_t offset_size = (size_t)(network->tag_count + 1) * HIDDEN;
    const char *rows = spec->context_rows.bytes;
    for (int i = 0; i <= 2 * TAG_REACH; i++) {
        memcpy(network->tag_rows[i], rows, offset_size);
        rows += offset_size;
    }
    memcpy(network->style_rows, rows, sizeof network->style_rows);
}

static Status read_vectors(Weights *vectors, const NetworkSpec *spec) {
    vectors->stride = VECTOR_SIZE;
    Status status = table_build(&vectors->index, spec->keys);
    if (status != OK) {
        return status;
    }
    vectors->rows = allocate_aligned(vectors->index.count + 1, VECTOR_SIZE, &vectors->allocation);
    if (vectors->rows == NULL) {
        return NO_MEMORY;
    }
    if (spec->vectors.size > 0) {
        memcpy(vectors->rows + VECTOR_SIZE, spec->vectors.bytes, spec->vectors.size);
    }
    return OK;
}

/* The network of a model with these features, which get the slots that it needs. The caller frees
 * it in any case. */
static Status network_new(const NetworkSpec *spec, Features *features, size_t tag_count,
                          Network **made) {
    if (!is_valid_network(spec, features, tag_count)) {
        return MALFORMED;
    }
    Allocation allocation;
    Network *network = allocate_aligned(1, sizeof *network, &allocation);
    if (network == NULL) {
        return NO_MEMORY;
    }
    *made = network;
    network->allocation = allocation;
    network->tag_count = (int)tag_count;
    network->linear_weight = spec->linear_weight;
    network->doubt_lead = spec->doubt_lead;
    network->scale = spec->scale;
    network->template_count = (int)spec->templates.count;
    for (int i = 0; i < network->template_count; i++) {
        network->templates[i] = template_of(&spec->templates.items[i]);
        give_slots(features, &network->templates[i]);
    }
    read_layers(network, spec);
    if (!read_biases(network->hidden_bias, spec->hidden_bias) ||
        !read_biases(network->output_bias, spec->output_bias)) {
        return MALFORMED;
    }
    return read_vectors(&network->vectors, spec);
}

static void network_free(Network *network) {
    if (network != NULL) {
        weights_free(&network->vectors);
        free(network->allocation);
    }
}

#endif
