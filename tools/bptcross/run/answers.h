/* Comparing what an engine printed with what it should have. */
#ifndef BPTCROSS_ANSWERS_H
#define BPTCROSS_ANSWERS_H

#include "bptcross/run/log.h"
#include "bptcross/run/outcome.h"
#include "bptcross/run/process.h"

/* The adapter ends each operation with this line. A return value may follow on it. */
#define DONE_LINE "#done"

/* Plays the log into a model for each table, and notes the first wrong answer and return value.
 * The output starts with that of operation `first`. */
void judge_answers(Ops ops, size_t first, bpt_bytes output, bool acknowledged, bpt_model *models,
                   Outcome *outcome);
Usage usage_of(const Run *run);
/* How many operations the engine said that it had done. */
size_t count_done(bpt_bytes output);

#endif
