/* All that can be said about a case's last operation. */
#ifndef BPTCROSS_SCENE_H
#define BPTCROSS_SCENE_H

#include "bptcross/blame/case.h"
#include "bptcross/explain/suspects.h"

enum {
    BEFORE,
    AFTER,
    RIGHT, /* libdb's result from the same table */
    MOMENTS
};

typedef struct {
    CliText folder, paths[MOMENTS];
    Tree trees[MOMENTS];
    bpt_model model;
    bpt_report report; /* of the file after, with its records compared */

    Strings events; /* of libdb's doing the operation */
    bool knows_events, only_if_eager;

    bool has_plan, has_misstep;
    bool stays_in_memory; /* the engine has the change, and never writes it */
    Plan plan;
    Misstep misstep;
    char *intent;
    Strings changes;

    Strings messages;
    Trace trace;
    Suspects suspects;
    bpt_error why_no_suspects;
} Scene;

/* Runs the log up to its last operation and through it. Never copy the scene. */
void stage_scene(const Case *inquiry, Scene *scene);
/* The records that the table should hold after it, with signed keys. They stay in the scene. */
const bpt_model *expected_records(const Case *inquiry, Scene *scene);
/* Works out what the engine set out to do. Staging does so only if the operation went wrong. */
void read_plan(const Case *inquiry, Scene *scene);
void free_scene(Scene *scene);

#endif
