/* Blame's findings as JSON. */
#ifndef BPTCROSS_BLAME_JSON_H
#define BPTCROSS_BLAME_JSON_H

#include "bpt/json.h"
#include "bptcross/blame/reproduce.h"

/* The members that tell of a failure, into an object that is open. */
void put_failure(bpt_json *json, const Case *inquiry, const Scene *scene, const Reproduction *kept);

#endif
