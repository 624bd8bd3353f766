/* A frame made of what bptcross finds out about one operation of a student's engine. */
#ifndef REPLAY_STUDENT_STEP_H
#define REPLAY_STUDENT_STEP_H

#include "engine/explain.h"
#include "replay/frame.h"

typedef struct {
    const Case *inquiry;  /* its log ends with the operation, and its outcome may be to pass */
    bool was_wrong;       /* before the operation already */
    CliText theirs, ours; /* free names for the two tables */
} Account;

static inline bool is_new_fault(const Account *account)
{
    const Outcome *outcome = &account->inquiry->outcome;
    return has_stopped(outcome) || (outcome->verdict != PASSED && !account->was_wrong);
}

/* Fills in both pictures. One that has no table is left without a path. */
void give_account(const Account *account, Frame *frame);

#endif
