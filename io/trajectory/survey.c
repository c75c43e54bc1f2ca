#include "io/trajectory/survey.h"

/* Speeds in m/s for people. They scale with a scenario's speeds, or else with unusual radii. */
#define WALKING 1.3
#define TOO_SLOW 0.3 /* if nearly every step is slower */
#define TOO_FAST 7.0 /* on average, or in one step that is also far faster than most */

#define LARGEST_PERSON 0.5 /* m of radius */
#define JUMP_RATIO 5.0     /* of a jump's speed to the median speed */

enum { BINS_AN_OCTAVE = 16, LEAST_EXPONENT = -28 };

static void count_value(ss_log_histogram *histogram, double value)
{
    int exponent = 0;
    double fraction = frexp(value, &exponent); /* from 0.5 to 1 */
    size_t bin = (size_t)ss_clamp((exponent - LEAST_EXPONENT + 2 * fraction - 1) * BINS_AN_OCTAVE,
                                  0, SS_HISTOGRAM_BINS - 1);
    histogram->total++;
    histogram->counts[bin]++;
    histogram->largest[bin] = ss_max(histogram->largest[bin], value);
}

/* A value that at least this share of the values do not exceed; 0 if there are none. */
static double quantile(const ss_log_histogram *histogram, double share)
{
    size_t bin = 0;
    for (size_t seen = histogram->counts[0]; (double)seen < share * (double)histogram->total;)
        seen += histogram->counts[++bin];
    return histogram->largest[bin];
}

/* Of an even number of values, the mean of the two in the middle. */
static double median(const ss_log_histogram *histogram)
{
    if (histogram->total == 0)
        return 0;
    return (quantile(histogram, 0.5) + quantile(histogram, 0.5 + 0.25 / (double)histogram->total)) /
           2;
}

void ss_survey_add(ss_survey *survey, ss_sample from, const ss_row *to)
{
    double seconds = to->sample.time - from.time;
    double metres = ss_distance(from.position, to->sample.position);
    if (!(seconds > 0))
        return;
    count_value(&survey->durations, seconds);
    if (metres > 0)
        count_value(&survey->speeds, metres / seconds);
    survey->largest_radius = ss_max(survey->largest_radius, to->radius);
}

void ss_survey_settle(ss_survey *survey, const ss_rows *rows)
{
    const ss_scenario *scenario = rows->options->scenario;
    double slow = survey->largest_radius / SS_PERSON_RADIUS;
    double fast = survey->largest_radius / LARGEST_PERSON;
    for (size_t i = 0; scenario && i < scenario->agent_count; i++) {
        double pace = scenario->agents[i].speed / WALKING;
        slow = i ? ss_min(slow, pace) : pace;
        fast = i ? ss_max(fast, pace) : pace;
    }
    survey->longest_gap =
        rows->has_no_gaps ? INFINITY : ss_max(SS_LEAST_GAP, 3 * median(&survey->durations));
    survey->too_slow = TOO_SLOW * ss_min(slow, 1);
    survey->too_fast = TOO_FAST * ss_max(fast, 1);
    survey->jump_speed = ss_max(survey->too_fast, JUMP_RATIO * quantile(&survey->speeds, 0.5));
}

/* The choice of the first must not depend on the order in which the steps are judged. */
static bool comes_before(const ss_row *a, const ss_row *b)
{
    if (a->run != b->run)
        return a->run < b->run;
    return a->sample.time != b->sample.time ? a->sample.time < b->sample.time : a->id < b->id;
}

static void count_odd(ss_odd_steps *odd, const ss_row *to, double seconds, double metres)
{
    if (odd->count++ == 0 || comes_before(to, &odd->first))
        *odd = (ss_odd_steps){odd->count, *to, seconds, metres};
}

void ss_survey_judge(ss_survey *survey, ss_sample from, const ss_row *to)
{
    double seconds = to->sample.time - from.time;
    double metres = ss_distance(from.position, to->sample.position);
    ss_odd_steps *odd = NULL;
    if (ss_is_gap(seconds, survey->longest_gap))
        odd = &survey->gaps;
    else if (metres > survey->jump_speed * seconds && metres > 2 * to->radius)
        odd = &survey->jumps;
    if (!odd) {
        survey->metres += metres;
        survey->seconds += seconds;
    } else {
        count_odd(odd, to, seconds, metres);
    }
    const float unlikely_height = 50; /* m */
    if (to->level.height > unlikely_height)
        count_odd(&survey->high_up, to, seconds, metres);
}

/* "PATH:LINE", or the path alone if the line is 0. */
static ss_run_title place_of(const ss_rows *rows, size_t line)
{
    ss_run_title place;
    snprintf(place.text, sizeof place.text, line ? "%s:%zu" : "%s", rows->path, line);
    return place;
}

/* Samples keep no line numbers, so the file is read again up to the row. */
static size_t line_of(ss_rows *rows, const ss_row *wanted)
{
    if (rows->format->signature)
        return 0;
    ss_rows_rewind(rows);
    ss_row row;
    for (bool found = false; ss_rows_next(rows, &row, &found, NULL) == SS_OK && found;)
        if (row.id == wanted->id && row.run == wanted->run &&
            row.sample.time == wanted->sample.time)
            return rows->line;
    return 0;
}

static void warn_of_skipped(const ss_rows *rows, ss_row_count skipped, const char *kind)
{
    if (skipped.count > 0)
        ss_warn(rows->options->observer, "%s: skipped %zu row%s %s%s",
                place_of(rows, skipped.line).text, skipped.count, skipped.count == 1 ? "" : "s",
                kind, skipped.count > 1 && skipped.line ? ", of which this is the first" : "");
}

static void warn_of_speed(const ss_survey *survey, const ss_rows *rows, size_t people)
{
    const ss_observer *observer = rows->options->observer;
    bool too_slow = survey->metres > 0 && quantile(&survey->speeds, 0.99) < survey->too_slow;
    if (too_slow || survey->metres > survey->too_fast * survey->seconds)
        ss_warn(observer,
                "%s: people move at %s%.3g m/s on average; check the frame rate and the unit "
                "(--fps, --unit and --columns)",
                rows->path, too_slow ? "only " : "", survey->metres / survey->seconds);
    else if (survey->durations.total == 0 && people > 1 && !rows->options->scenario)
        ss_warn(observer, "%s: nobody has more than one row; check the id column", rows->path);
}

void ss_survey_report(const ss_survey *survey, ss_rows *rows, size_t people)
{
    const ss_observer *observer = rows->options->observer;
    if (!observer)
        return;
    warn_of_skipped(rows, rows->unplaced, "with no position");
    warn_of_skipped(rows, rows->not_walking, "of vehicles, passengers or containers");
    if (rows->unnamed.count > 0 && rows->unnamed.count + rows->unplaced.count < rows->count)
        ss_warn(observer,
                "%s: the floor or the run is missing, so this row is kept apart from those that "
                "have one (%zu in the file)",
                place_of(rows, rows->unnamed.line).text, rows->unnamed.count);
    const ss_odd_steps *gaps = &survey->gaps, *jumps = &survey->jumps;
    if (gaps->count > 0)
        ss_warn(observer,
                "%s: id %s is back at %.10g s after a gap of %.4g s; a gap of over %.3g s adds no "
                "time, distance or effort (%zu in the file)",
                place_of(rows, line_of(rows, &gaps->first)).text,
                ss_rows_show_id(rows, gaps->first.id).text, gaps->first.sample.time, gaps->seconds,
                survey->longest_gap, gaps->count);
    if (jumps->count > 0)
        ss_warn(observer,
                "%s: id %s jumps %.3g m at %.10g s, which is %.3g m/s; check for a tracking error "
                "or an id that is used twice (%zu jump%s in the file, measured as walked)",
                place_of(rows, line_of(rows, &jumps->first)).text,
                ss_rows_show_id(rows, jumps->first.id).text, jumps->metres,
                jumps->first.sample.time, jumps->metres / jumps->seconds, jumps->count,
                jumps->count == 1 ? "" : "s");
    const ss_odd_steps *high = &survey->high_up;
    if (high->count > 0)
        ss_warn(observer,
                "%s: id %s is at a height of %g m, and people over 2 m apart in height do not "
                "meet; check the unit of that column (%zu in the file)",
                place_of(rows, line_of(rows, &high->first)).text,
                ss_rows_show_id(rows, high->first.id).text, (double)high->first.level.height,
                high->count);
    warn_of_speed(survey, rows, people);
}
