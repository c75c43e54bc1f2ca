#include "complexity/model/reasons.h"

/* The share of all orders in which a cause comes just after a given set of `before` others. */
static double share_of_orders(int before)
{
    double share = 1.0 / SS_CAUSE_COUNT;
    for (int i = 1; i <= before; i++)
        share *= (double)i / (SS_CAUSE_COUNT - i);
    return share;
}

ss_status ss_reasons_find(ss_predictor *predictor, const ss_scenario *scenario, ss_reasons *reasons,
                          ss_error *err)
{
    ss_timetable timetable;
    SS_TRY(ss_timetable_make(scenario, &timetable, err));
    double predicted[SS_ALL_CAUSES + 1] = {0};
    ss_status status = SS_OK;
    for (unsigned causes = 0; status == SS_OK && causes <= SS_ALL_CAUSES; causes++) {
        status = ss_traits_find(scenario, &timetable, causes, &predictor->traits, err);
        if (status == SS_OK && !ss_model_apply(predictor->model, &predictor->traits,
                                               &predictor->activity, &predicted[causes]))
            status = ss_fail_memory(err);
    }
    ss_timetable_free(&timetable);
    double stranded = predictor->traits.stranded;
    *reasons = (ss_reasons){predicted[SS_ALL_CAUSES], stranded, predicted[0] - stranded, {0}};
    for (unsigned cause = 0; cause < SS_CAUSE_COUNT; cause++)
        for (unsigned others = 0; others <= SS_ALL_CAUSES; others++)
            if (!(others >> cause & 1))
                reasons->causes[cause] += share_of_orders(__builtin_popcount(others)) *
                                          (predicted[others | 1U << cause] - predicted[others]);
    return status;
}
