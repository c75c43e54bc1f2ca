#include "study/inspect/show_prediction.h"

#include "complexity/model/reasons.h"
#include "core/base/array.h"
#include "core/text/number.h"

#include <inttypes.h>

enum { WALKING = SS_CAUSE_COUNT, NO_PATH, REASONS };

static const char *const reason_names[REASONS] = {
    [SS_CAUSE_ONCOMING] = "oncoming",
    [SS_CAUSE_CROSSING] = "crossing",
    [SS_CAUSE_TOGETHER] = "together",
    [SS_CAUSE_WALLS] = "walls",
    [SS_CAUSE_BENDS] = "bends",
    [WALKING] = "walking",
    [NO_PATH] = "no path",
};

typedef struct number_text {
    char text[SS_NUMBER_BYTES];
} number_text;

static number_text fixed(double value, int decimals)
{
    number_text made;
    ss_format_fixed(made.text, value, decimals);
    return made;
}

static void put_evidence(ss_table *table, size_t reason, const double *mean, double stranded)
{
    if (reason == SS_CAUSE_ONCOMING)
        ss_table_put_format(table, "meets %s head on", fixed(mean[SS_T_ONCOMING], 1).text);
    else if (reason == SS_CAUSE_CROSSING)
        ss_table_put_format(table, "crosses the way of %s", fixed(mean[SS_T_CROSSING], 1).text);
    else if (reason == SS_CAUSE_TOGETHER)
        ss_table_put_format(table, "walks with, or overtakes, %s",
                            fixed(mean[SS_T_TOGETHER], 1).text);
    else if (reason == SS_CAUSE_WALLS)
        ss_table_put_format(table, "passes walls; narrowest gap %s%% tight, bottleneck load %s",
                            fixed(100 * mean[SS_T_TIGHTNESS], 0).text,
                            fixed(mean[SS_T_BOTTLENECK], 1).text);
    else if (reason == SS_CAUSE_BENDS)
        ss_table_put_format(table, "turns by %s degrees; %s%% of its path is detour",
                            fixed(mean[SS_T_TURNING] * 180 / M_PI, 0).text,
                            fixed(100 * mean[SS_T_DETOUR], 0).text);
    else if (reason == WALKING)
        ss_table_put_format(table, "sets out, and walks %s diameters at %s m/s",
                            fixed(mean[SS_T_LENGTH], 0).text, fixed(mean[SS_T_SPEED], 2).text);
    else
        ss_table_put_format(table, "has no way to its goal in %s%% of cases",
                            fixed(100 * stranded, 0).text);
}

static void put_part(ss_table *table, const char *name, double adds, double predicted)
{
    ss_table_put_text(table, name);
    ss_table_put_real(table, adds);
    ss_table_put_real(table, predicted > 0 ? adds / predicted : NAN);
}

static void put_reasons(ss_table *table, const ss_reasons *reasons, const double *mean)
{
    double adds[REASONS] = {[WALKING] = reasons->walking, [NO_PATH] = reasons->stranded};
    size_t order[REASONS];
    for (size_t i = 0; i < REASONS; i++) {
        if (i < SS_CAUSE_COUNT)
            adds[i] = reasons->causes[i];
        size_t at = i;
        for (; at > 0 && adds[order[at - 1]] < adds[i]; at--)
            order[at] = order[at - 1];
        order[at] = i;
    }
    for (size_t i = 0; i < REASONS; i++)
        if (fabs(adds[order[i]]) > 1e-7) { /* a cause that is absent adds only rounding */
            put_part(table, reason_names[order[i]], adds[order[i]], reasons->predicted);
            put_evidence(table, order[i], mean, reasons->stranded);
        }
    put_part(table, "predicted", reasons->predicted, reasons->predicted);
    ss_table_put_empty(table);
}

static void note_collisions(ss_table *table, const double *mean)
{
    if (mean[SS_T_DEPTH] < 0.005)
        return;
    ss_table_add_note(table,
                      "Without steering, the average agent's overlaps would add up to %s "
                      "collisions centre to centre.",
                      fixed(mean[SS_T_DEPTH], 2).text);
    ss_table_add_note(table,
                      "From 0 to 1, its worst rates %s for coming early, and %s for lack of room.",
                      fixed(mean[SS_T_EARLINESS], 2).text, fixed(mean[SS_T_CRAMPED], 2).text);
}

static void warn_unlike(const ss_observer *observer, const ss_model *model, const ss_traits *traits,
                        const double *mean)
{
    for (ss_trait t = 0; traits->count > 0 && t < SS_TRAIT_COUNT; t++)
        if (ss_trait_is_unlike(model, t, mean[t]))
            ss_warn(observer,
                    "this scenario is unlike the model's training data: its trait %s is %s, "
                    "against %s to %s there",
                    ss_trait_labels[t].name, fixed(mean[t], 2).text, fixed(model->least[t], 2).text,
                    fixed(model->most[t], 2).text);
}

ss_status ss_show_reasons(const ss_model *model, const ss_scenario *scenario,
                          const ss_observer *observer, ss_table *table, ss_error *err)
{
    static const ss_column columns[] = {
        {.name = "reason"},
        {.name = "adds", .type = SS_COLUMN_REAL, .decimals = 3},
        {.name = "share", .type = SS_COLUMN_REAL, .percent = true},
        {.name = "evidence", .heading = "the average agent"},
    };
    ss_predictor predictor = {.model = model};
    ss_reasons reasons;
    ss_status status = ss_reasons_find(&predictor, scenario, &reasons, err);
    if (status == SS_OK) {
        double mean[SS_TRAIT_COUNT];
        ss_traits_mean(&predictor.traits, mean);
        ss_table_add_columns(table, columns, SS_COUNT(columns));
        ss_table_set_title(table, "Predicted difficulty: 1 - the quality of %s", model->panel);
        put_reasons(table, &reasons, mean);
        note_collisions(table, mean);
        warn_unlike(observer, model, &predictor.traits, mean);
    }
    ss_predictor_free(&predictor);
    return status;
}

ss_status ss_show_traits(const ss_model *model, const ss_scenario *scenario,
                         const ss_observer *observer, ss_table *table, ss_error *err)
{
    static const ss_column columns[] = {
        {.name = "trait"},
        {.name = "value", .type = SS_COLUMN_REAL, .decimals = 2},
        {.name = "least", .type = SS_COLUMN_REAL, .decimals = 2, .group = "in training"},
        {.name = "most", .type = SS_COLUMN_REAL, .decimals = 2, .group = "in training"},
        {.name = "meaning"},
    };
    ss_traits traits = {0};
    ss_status status = ss_traits_of(scenario, &traits, err);
    double mean[SS_TRAIT_COUNT];
    ss_traits_mean(&traits, mean);
    ss_table_add_columns(table, columns, SS_COUNT(columns));
    ss_table_set_title(table, "Traits of the average agent that walks");
    for (size_t t = 0; t < ss_model_trait_count(model); t++) {
        ss_table_put_text(table, ss_trait_labels[t].name);
        ss_table_put_real(table, traits.count > 0 ? mean[t] : NAN);
        ss_table_put_real(table, model->least[t]);
        ss_table_put_real(table, model->most[t]);
        ss_table_put_text(table, ss_trait_labels[t].meaning);
    }
    ss_table_add_note(table, "The model was fitted to %" PRIu64 " scenarios.", model->scenarios);
    warn_unlike(observer, model, &traits, mean);
    ss_traits_free(&traits);
    return status;
}
