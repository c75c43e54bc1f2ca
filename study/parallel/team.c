#include "study/parallel/team.h"

static const ss_team *joined;

void ss_team_join(const ss_team *team)
{
    joined = team;
}

const ss_team *ss_team_joined(void)
{
    return joined;
}

bool ss_team_follows(void)
{
    return joined && joined->rank > 0;
}
