/* Packing simulated runs of one scenario, or a recorded trajectory, for the page's viewer. */
#ifndef SS_REPORT_PAGE_PLAYBACK_H
#define SS_REPORT_PAGE_PLAYBACK_H

#include "analyze/behaviour/episodes.h"
#include "core/motion/witness.h"
#include "io/trajectory/file.h"
#include "report/page/packet.h"
#include "study/runs/stored_run.h"

typedef struct ss_playback_run {
    const char *algorithm;    /* NULL for a recording */
    ss_trajectory trajectory; /* with a scenario, track i is its agent i */
    ss_outcome outcome;       /* only with a scenario */
    ss_episodes episodes;     /* they name agents by track index, not by id */
    bool is_witness;
} ss_playback_run;

typedef struct ss_playback {
    const ss_scenario *scenario; /* planned; may be NULL if there is exactly one run */
    const ss_playback_run *runs;
    size_t run_count;
    const ss_rules *rules;
    const ss_map *plan; /* or NULL: a map that the page holds once, for all replays on it */
} ss_playback;

/** Makes a closed packet. It keeps the positions that are needed to follow each agent within a
 *  tenth of its radius, but at least 0.1 s apart, and at most three million. */
ss_status ss_playback_pack(const ss_playback *playback, ss_packet *packet, ss_error *err);

/** Makes a closed packet of a floor plan's bounds and obstacles. */
ss_status ss_playback_pack_plan(const ss_map *plan, ss_packet *packet, ss_error *err);

typedef struct ss_playback_options {
    const ss_algorithm_list *algorithms;
    const ss_rules *rules;
    int threads;
    const ss_observer *observer;
    const ss_map *plan; /* as in ss_playback */
} ss_playback_options;

/** Gets each algorithm's run of a planned scenario, detects behaviours, and packs the runs. Those
 *  that were not kept are left out. A `witness`, unless it has no agents, goes before them. If
 *  there are algorithms but no run at all, the packet stays empty. */
ss_status ss_playback_of_runs(ss_stored_at at, ss_scenario *scenario, const ss_witness *witness,
                              const ss_playback_options *options, ss_packet *packet, ss_error *err);

/** Likewise for a trajectory that was read from `path` with those options. */
ss_status ss_playback_of_recording(const char *path, const ss_trajectory *trajectory,
                                   const ss_trajectory_options *reading, const ss_rules *rules,
                                   ss_packet *packet, ss_error *err);

#endif
