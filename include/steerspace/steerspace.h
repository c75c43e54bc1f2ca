/* The whole of libsteerspace's public interface. */
#ifndef STEERSPACE_STEERSPACE_H
#define STEERSPACE_STEERSPACE_H

#include <steerspace/analysis.h>
#include <steerspace/base.h>
#include <steerspace/inspect.h>
#include <steerspace/judge.h>
#include <steerspace/prediction.h>
#include <steerspace/robot.h>
#include <steerspace/scenario.h>
#include <steerspace/share.h>
#include <steerspace/stepper.h>
#include <steerspace/study.h>
#include <steerspace/table.h>

#endif
