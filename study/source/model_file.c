#include "study/source/model_file.h"

#include "core/base/builtin.h"
#include "core/text/number.h"
#include "io/file/text.h"
#include "io/study/file.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define BUILTIN_PATH "models/panel.model"
#define SIGNATURE "steerspace-model"
#define BLANKS " \t"
#define MOST_BYTES ((size_t)16 << 20)
#define MOST_WEIGHT 1e3 /* so that no sum overflows */
#define MOST_TRAIT 1e30

/* Increase this whenever a trait or a layer changes its meaning. */
enum { FORMAT = 1 };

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
    if (number != FORMAT)
        return ss_fail(r->err, SS_EINPUT,
                       "this version reads models of format %d alone; train the model again",
                       FORMAT);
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

static ss_status read_layer(reader *r, const ss_layer *layer, float *weights)
{
    double numbers[SS_WIDEST_LAYER] = {0};
    SS_TRY(begin_line(r, "layer"));
    SS_TRY(expect_word(r, layer->name));
    SS_TRY(read_numbers(r, 2, INFINITY, numbers));
    if (numbers[0] != (double)layer->inputs || numbers[1] != (double)layer->outputs)
        return ss_fail(r->err, SS_EINPUT, "layer %s must have %zu inputs and %zu outputs",
                       layer->name, layer->inputs, layer->outputs);
    for (size_t row = 0; row <= layer->inputs; row++) {
        SS_TRY(need_line(r, "end"));
        SS_TRY(read_numbers(r, layer->outputs, MOST_WEIGHT, numbers));
        for (size_t i = 0; i < layer->outputs; i++)
            *weights++ = (float)numbers[i];
    }
    return SS_OK;
}

static ss_status read_model(reader *r, ss_model *model)
{
    SS_TRY(read_head(r, model));
    for (ss_trait trait = 0; trait < SS_TRAIT_COUNT; trait++)
        SS_TRY(read_trait(r, trait, model));
    for (size_t layer = 0; layer < SS_LAYER_COUNT; layer++)
        SS_TRY(read_layer(r, &ss_layers[layer], model->weights + ss_layer_start(layer)));
    SS_TRY(begin_line(r, "end"));
    if (*next_word(r) || next_line(r))
        return ss_fail(r->err, SS_EINPUT, "there is more after 'end'");
    return SS_OK;
}

static ss_status read_text(const char *path, ss_text *text, ss_error *err)
{
    if (path && ss_is_hdf5_file(path))
        return ss_fail(err, SS_EINPUT, "%s is a study, not a model; 'steerspace train' makes one",
                       path);
    if (path)
        return ss_text_read(path, MOST_BYTES, text, err);
    for (const ss_builtin *file = ss_builtins; file->path; file++)
        if (strcmp(file->path, BUILTIN_PATH) == 0) {
            *text = (ss_text){strdup(file->text), file->length};
            return text->bytes ? SS_OK : ss_fail_memory(err);
        }
    return ss_fail(err, SS_EINPUT, "this build lacks data/" BUILTIN_PATH);
}

ss_status ss_model_read(const char *path, ss_model **model, ss_error *err)
{
    ss_text text = {0};
    *model = NULL;
    SS_TRY(read_text(path, &text, err));
    reader r = {.lines.rest = text.bytes, .err = err};
    ss_model *read = ss_model_create();
    ss_status status = read ? read_model(&r, read) : ss_fail_memory(err);
    ss_text_free(&text);
    if (status == SS_OK) {
        *model = read;
        return SS_OK;
    }
    free(read);
    ss_error_prefix(err, "%s:%zu", path ? path : BUILTIN_PATH, r.lines.number ? r.lines.number : 1);
    return status;
}

void ss_model_write(const ss_model *model, FILE *file)
{
    enum { FLOAT_DIGITS = 9 };
    char number[SS_NUMBER_BYTES], other[SS_NUMBER_BYTES];
    fprintf(file, "# Predicts 1 - the panel's mean quality. Made by 'steerspace train'.\n");
    fprintf(file, SIGNATURE " %d\npanel %s\nscenarios %" PRIu64 "\n\n", FORMAT, model->panel,
            model->scenarios);
    for (size_t t = 0; t < SS_TRAIT_COUNT; t++) {
        ss_format_significant(number, model->least[t], FLOAT_DIGITS);
        ss_format_significant(other, model->most[t], FLOAT_DIGITS);
        fprintf(file, "trait %s %s %s\n", ss_trait_labels[t].name, number, other);
    }
    const float *weight = model->weights;
    for (const ss_layer *layer = ss_layers; layer < ss_layers + SS_LAYER_COUNT; layer++) {
        fprintf(file, "\nlayer %s %zu %zu\n", layer->name, layer->inputs, layer->outputs);
        for (size_t i = 1; i <= (layer->inputs + 1) * layer->outputs; i++) {
            ss_format_fixed(number, *weight++, SS_WEIGHT_DECIMALS);
            fprintf(file, "%s%c", number, i % layer->outputs ? ' ' : '\n');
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
    uint64_t hash = add_to_hash(UINT64_C(0xcbf29ce484222325), model->least, SS_TRAIT_COUNT);
    hash = add_to_hash(hash, model->most, SS_TRAIT_COUNT);
    hash = add_to_hash(hash, model->weights, ss_layer_start(SS_LAYER_COUNT));
    ss_model_id id;
    snprintf(id.text, sizeof id.text, "%016" PRIx64, hash);
    return id;
}
