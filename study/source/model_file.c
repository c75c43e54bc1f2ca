#include "study/source/model_file.h"

#include "core/base/builtin.h"
#include "core/text/number.h"
#include "io/file/text.h"
#include "io/study/file.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define SIGNATURE "steerspace-model"
#define BLANKS " \t"
#define MOST_BYTES ((size_t)16 << 20)
#define MOST_WEIGHT 1e3 /* so that no sum overflows */
#define MOST_TRAIT 1e30

/* Newest first. Those of earlier releases are kept so that their studies can be verified. */
static const char *const builtin_paths[SS_BUILTIN_MODELS] = {"models/panel.model",
                                                             "models/panel-1.0.0.model"};

/* The index of the first weight in a layer's row, counted as in the file. The last row holds the
 * biases. */
static size_t row_start(const ss_model *model, size_t layer, size_t row)
{
    const ss_layer *shape = &ss_layers[layer];
    bool is_biases = row == ss_model_layers(model)[layer].inputs;
    return ss_layer_start(layer) + (is_biases ? shape->inputs : row) * shape->outputs;
}

typedef struct reader {
    ss_lines lines;
    char *rest; /* of the line */
    ss_error *err;
} reader;

/* Moves to the next line that is neither empty nor a comment. */
static bool next_line(reader *r)
{
    while ((r->rest = ss_lines_next(&r->lines))) {
        r->rest += strspn(r->rest, BLANKS);
        if (*r->rest && *r->rest != '#')
            return true;
    }
    return false;
}

static ss_status need_line(reader *r, const char *wanted)
{
    if (next_line(r))
        return SS_OK;
    return ss_fail(r->err, SS_EINPUT, "the file is cut short: it ends before '%s'", wanted);
}

/* Returns an empty string at the end of the line. */
static const char *next_word(reader *r)
{
    char *word = r->rest + strspn(r->rest, BLANKS);
    r->rest = word + strcspn(word, BLANKS);
    if (*r->rest)
        *r->rest++ = '\0';
    return word;
}

static ss_status expect_word(reader *r, const char *wanted)
{
    const char *word = next_word(r);
    if (strcasecmp(word, wanted) == 0)
        return SS_OK;
    return ss_fail(r->err, SS_EINPUT, "expected '%s'%s, found '%.40s'", wanted,
                   strpbrk(word, ",;") ? " with blanks as separators" : "", word);
}

static ss_status begin_line(reader *r, const char *keyword)
{
    SS_TRY(need_line(r, keyword));
    return expect_word(r, keyword);
}

/* Reads the rest of the line, which must be exactly `count` numbers. */
static ss_status read_numbers(reader *r, size_t count, double most, double *numbers)
{
    size_t found = 0;
    for (const char *word; *(word = next_word(r)); found++) {
        double value = 0;
        if (!ss_parse_real(word, &value))
            return ss_fail(r->err, SS_EINPUT, "'%.40s' is not a number%s", word,
                           strpbrk(word, ",;") ? "; use decimal points, and blanks as separators"
                                               : "");
        if (fabs(value) > most)
            return ss_fail(r->err, SS_EINPUT, "%.40s is out of range", word);
        if (found < count)
            numbers[found] = value;
    }
    if (found == count)
        return SS_OK;
    return ss_fail(r->err, SS_EINPUT, "expected %zu number%s on this line, found %zu", count,
                   count == 1 ? "" : "s", found);
}

static ss_status read_panel(reader *r, ss_model *model)
{
    SS_TRY(begin_line(r, "panel"));
    const char *names = r->rest + strspn(r->rest, BLANKS);
    size_t length = strlen(names);
    while (length > 0 && strchr(BLANKS, names[length - 1]))
        length--;
    if (length == 0 || length >= sizeof model->panel)
        return ss_fail(r->err, SS_EINPUT, "the panel must name its algorithms in 1 to %zu bytes",
                       sizeof model->panel - 1);
    memcpy(model->panel, names, length);
    return SS_OK;
}

static ss_status read_head(reader *r, ss_model *model)
{
    if (!next_line(r) || strncasecmp(r->rest, SIGNATURE, strlen(SIGNATURE)) != 0)
        return ss_fail(r->err, SS_EINPUT,
                       "this is not a model: one begins with '" SIGNATURE
                       "', and 'steerspace train' makes it");
    double number = 0;
    SS_TRY(expect_word(r, SIGNATURE));
    SS_TRY(read_numbers(r, 1, INFINITY, &number));
    if (number < 1 || number > SS_MODEL_FORMAT || number != floor(number))
        return ss_fail(r->err, SS_EINPUT,
                       "this version reads models of formats 1 to %d; train the model again",
                       SS_MODEL_FORMAT);
    model->format = (int)number;
    SS_TRY(read_panel(r, model));
    SS_TRY(begin_line(r, "scenarios"));
    SS_TRY(read_numbers(r, 1, 1e15, &number));
    if (number < 1 || number != floor(number))
        return ss_fail(r->err, SS_EINPUT, "the scenarios must be a whole number from 1 up");
    model->scenarios = (uint64_t)number;
    return SS_OK;
}

static ss_status read_trait(reader *r, ss_trait trait, ss_model *model)
{
    double range[2] = {0};
    SS_TRY(begin_line(r, "trait"));
    SS_TRY(expect_word(r, ss_trait_labels[trait].name));
    SS_TRY(read_numbers(r, 2, MOST_TRAIT, range));
    if (range[0] > range[1])
        return ss_fail(r->err, SS_EINPUT, "the trait's least value is above its greatest");
    model->least[trait] = (float)range[0];
    model->most[trait] = (float)range[1];
    return SS_OK;
}

static ss_status read_layer(reader *r, size_t place, ss_model *model)
{
    const ss_layer *layer = &ss_model_layers(model)[place];
    double numbers[SS_WIDEST_LAYER] = {0};
    SS_TRY(begin_line(r, "layer"));
    SS_TRY(expect_word(r, layer->name));
    SS_TRY(read_numbers(r, 2, INFINITY, numbers));
    if (numbers[0] != (double)layer->inputs || numbers[1] != (double)layer->outputs)
        return ss_fail(r->err, SS_EINPUT, "layer %s must have %zu inputs and %zu outputs",
                       layer->name, layer->inputs, layer->outputs);
    for (size_t row = 0; row <= layer->inputs; row++) {
        float *weights = model->weights + row_start(model, place, row);
        SS_TRY(need_line(r, "end"));
        SS_TRY(read_numbers(r, layer->outputs, MOST_WEIGHT, numbers));
        for (size_t i = 0; i < layer->outputs; i++)
            weights[i] = (float)numbers[i];
    }
    return SS_OK;
}

static ss_status read_model(reader *r, ss_model *model)
{
    SS_TRY(read_head(r, model));
    for (ss_trait trait = 0; trait < ss_model_trait_count(model); trait++)
        SS_TRY(read_trait(r, trait, model));
    for (size_t layer = 0; layer < SS_LAYER_COUNT; layer++)
        SS_TRY(read_layer(r, layer, model));
    SS_TRY(begin_line(r, "end"));
    if (*next_word(r) || next_line(r))
        return ss_fail(r->err, SS_EINPUT, "there is more after 'end'");
    return SS_OK;
}

/* Frees the text. */
static ss_status parse(const char *path, ss_text *text, ss_model **model, ss_error *err)
{
    reader r = {.lines.rest = text->bytes, .err = err};
    ss_model *read = ss_model_create();
    ss_status status = read ? read_model(&r, read) : ss_fail_memory(err);
    ss_text_free(text);
    if (status == SS_OK) {
        *model = read;
        return SS_OK;
    }
    free(read);
    ss_error_prefix(err, "%s:%zu", path, r.lines.number ? r.lines.number : 1);
    return status;
}

ss_status ss_model_builtin(size_t age, ss_model **model, ss_error *err)
{
    *model = NULL;
    for (const ss_builtin *file = ss_builtins; file->path; file++)
        if (strcmp(file->path, builtin_paths[age]) == 0) {
            ss_text text = {strdup(file->text), file->length};
            return text.bytes ? parse(file->path, &text, model, err) : ss_fail_memory(err);
        }
    return ss_fail(err, SS_EINPUT, "this build lacks data/%s", builtin_paths[age]);
}

ss_status ss_model_read(const char *path, ss_model **model, ss_error *err)
{
    if (!path)
        return ss_model_builtin(0, model, err);
    *model = NULL;
    if (ss_is_hdf5_file(path))
        return ss_fail(err, SS_EINPUT, "%s is a study, not a model; 'steerspace train' makes one",
                       path);
    ss_text text = {0};
    SS_TRY(ss_text_read(path, MOST_BYTES, &text, err));
    return parse(path, &text, model, err);
}

void ss_model_write(const ss_model *model, FILE *file)
{
    enum { FLOAT_DIGITS = 9 };
    char number[SS_NUMBER_BYTES], other[SS_NUMBER_BYTES];
    fprintf(file, "# Predicts 1 - the panel's mean quality. Made by 'steerspace train'.\n");
    fprintf(file, SIGNATURE " %d\npanel %s\nscenarios %" PRIu64 "\n\n", model->format, model->panel,
            model->scenarios);
    for (size_t t = 0; t < ss_model_trait_count(model); t++) {
        ss_format_significant(number, model->least[t], FLOAT_DIGITS);
        ss_format_significant(other, model->most[t], FLOAT_DIGITS);
        fprintf(file, "trait %s %s %s\n", ss_trait_labels[t].name, number, other);
    }
    for (size_t layer = 0; layer < SS_LAYER_COUNT; layer++) {
        size_t inputs = ss_model_layers(model)[layer].inputs,
               outputs = ss_model_layers(model)[layer].outputs;
        fprintf(file, "\nlayer %s %zu %zu\n", ss_layers[layer].name, inputs, outputs);
        for (size_t row = 0; row <= inputs; row++) {
            const float *weights = model->weights + row_start(model, layer, row);
            for (size_t i = 0; i < outputs; i++) {
                ss_format_fixed(number, weights[i], SS_WEIGHT_DECIMALS);
                fprintf(file, "%s%c", number, i + 1 < outputs ? ' ' : '\n');
            }
        }
    }
    fprintf(file, "\nend\n");
}

/* FNV-1a, a number at a time. */
static uint64_t add_to_hash(uint64_t hash, const float *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint32_t bits = 0;
        if (numbers[i] != 0) /* -0 hashes like 0 */
            memcpy(&bits, &numbers[i], sizeof bits);
        hash = (hash ^ bits) * UINT64_C(0x100000001b3);
    }
    return hash;
}

ss_model_id ss_model_identify(const ss_model *model)
{
    size_t traits = ss_model_trait_count(model);
    uint64_t hash = add_to_hash(UINT64_C(0xcbf29ce484222325), model->least, traits);
    hash = add_to_hash(hash, model->most, traits);
    for (size_t layer = 0; layer < SS_LAYER_COUNT; layer++)
        for (size_t row = 0; row <= ss_model_layers(model)[layer].inputs; row++)
            hash = add_to_hash(hash, model->weights + row_start(model, layer, row),
                               ss_model_layers(model)[layer].outputs);
    ss_model_id id;
    snprintf(id.text, sizeof id.text, "%016" PRIx64, hash);
    return id;
}
