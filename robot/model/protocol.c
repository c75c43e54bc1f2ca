#include "robot/model/protocol.h"

#include "core/text/number.h"

#include <stdio.h>
#include <string.h>

ss_status ss_robot_limits_check(const ss_robot_limits *limits, ss_error *err)
{
    const double fastest = 50, quickest_turn = 30; /* m/s and rad/s */
    if (!(limits->speed >= 0 && (limits->speed <= fastest || isinf(limits->speed))))
        return ss_fail(err, SS_EUSAGE, "the top speed must be from 0 to %.0f m/s, not %g", fastest,
                       limits->speed);
    if (!(limits->acceleration > 0))
        return ss_fail(err, SS_EUSAGE, "the top acceleration must be above 0 m/s^2, not %g",
                       limits->acceleration);
    if (!(limits->turn_rate > 0 && limits->turn_rate <= quickest_turn))
        return ss_fail(err, SS_EUSAGE,
                       "the top turn rate must be above 0 and at most %.0f rad/s, not %g",
                       quickest_turn, limits->turn_rate);
    return SS_OK;
}

typedef struct limit_texts {
    char speed[SS_NUMBER_BYTES], acceleration[SS_NUMBER_BYTES], turn_rate[SS_NUMBER_BYTES];
} limit_texts;

static limit_texts texts_of(const ss_robot_limits *limits)
{
    limit_texts texts;
    ss_format_exact(texts.speed, limits->speed);
    ss_format_exact(texts.acceleration, limits->acceleration);
    ss_format_exact(texts.turn_rate, limits->turn_rate);
    return texts;
}

/* A holonomic robot's turn rate moves only its sensors, so it is no part of the protocol. */
ss_name ss_protocol_key(const ss_protocol *protocol)
{
    const ss_robot_limits *limits = &protocol->limits;
    limit_texts texts = texts_of(limits);
    ss_name key;
    snprintf(key.text, sizeof key.text, "%.300s,%lld,%s,%s,%s,%s%s%s", protocol->people,
             (long long)protocol->people_revision, protocol->yielding ? "yielding" : "unyielding",
             limits->unicycle ? "unicycle" : "holonomic",
             limits->speed == 0 ? "desired" : texts.speed, texts.acceleration,
             limits->unicycle ? "," : "", limits->unicycle ? texts.turn_rate : "");
    return key;
}

bool ss_protocol_key_is_unlimited(const char *key)
{
    return strstr(key, ",holonomic,inf,inf") != NULL;
}

ss_name ss_protocol_describe(const ss_protocol *protocol)
{
    const ss_robot_limits *limits = &protocol->limits;
    limit_texts texts = texts_of(limits);
    char speed[64] = "any speed", acceleration[64] = "any acceleration", turning[64] = "";
    if (limits->speed == 0)
        snprintf(speed, sizeof speed, "the desired speed");
    else if (isfinite(limits->speed))
        snprintf(speed, sizeof speed, "%s m/s", texts.speed);
    if (isfinite(limits->acceleration))
        snprintf(acceleration, sizeof acceleration, "%s m/s^2", texts.acceleration);
    if (limits->unicycle)
        snprintf(turning, sizeof turning, ", %s rad/s", texts.turn_rate);
    ss_name words;
    snprintf(words.text, sizeof words.text, "%s robot (%s, %s%s) among %.200s people who %s",
             limits->unicycle ? "unicycle" : "holonomic", speed, acceleration, turning,
             protocol->people, protocol->yielding ? "yield" : "do not yield");
    return words;
}
