/* A frame made of what the engine library finds out about one operation of a student's engine. */
#ifndef REPLAY_STUDENT_STEP_H
#define REPLAY_STUDENT_STEP_H

#include "engine/explain.h"
#include "replay/frame.h"

typedef struct {
    const Failure *failure; /* its log ends with the operation, and its outcome may be to pass */
    bool was_wrong;         /* before the operation already */
    CliText student, reference; /* free names for the two tables */
} StudentStep;

static inline bool is_new_fault(const StudentStep *step)
{
    const Outcome *outcome = &step->failure->outcome;
    return has_stopped(outcome) || (outcome->verdict != PASSED && !step->was_wrong);
}

/* Fills in both views. One that has no table is left without a path. */
void explain_student_step(const StudentStep *step, Frame *frame);

#endif
