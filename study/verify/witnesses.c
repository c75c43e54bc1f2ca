/* Checking a hard set's witnesses by geometry alone. The planner takes no part. */
#include "study/stored/witnesses.h"
#include "study/parallel/dispatch.h"
#include "study/verify/audit.h"

static ss_status check_witness(const ss_audit_block *block, const ss_scenario *scenario,
                               const ss_witness *witness, double stored_quality, ss_error *err)
{
    ss_witness_fault fault = ss_witness_check(scenario, witness);
    if (fault.rule != SS_WITNESS_VALID) {
        char detail[256];
        ss_witness_describe(&fault, detail, sizeof detail);
        ss_differences_add(block->found, ss_witness_positions.name, scenario->index, detail, NAN,
                           NAN);
        return SS_OK;
    }
    ss_outcome outcome;
    SS_TRY(ss_score_witness(scenario, witness, NULL, &outcome, err));
    ss_differences_check(block->found, ss_witness_qualities.name, scenario->index,
                         "by the positions", stored_quality, outcome.quality);
    return SS_OK;
}

ss_status ss_audit_witnesses(const ss_audit_block *block, ss_error *err)
{
    ss_status status = SS_OK;
    for (size_t i = 0; status == SS_OK && i < block->scenarios.count; i++) {
        ss_witness witness;
        double quality = 0;
        status = ss_witness_read(block->audit->study, block->audit->category, block->first + i,
                                 &witness, &quality, err);
        if (status == SS_OK)
            status = check_witness(block, block->scenarios.items[i], &witness, quality, err);
        ss_witness_free(&witness);
    }
    return status;
}
