/* Where an engine departs from the assignment's rules for splitting and merging. */
#ifndef ENGINE_HANYANG_RULES_H
#define ENGINE_HANYANG_RULES_H

#include "engine/connect.h"

/* Adds notes. Every valid tree passes the tests, so none of this is a failure. */
void compare_with_rules(const Bench *bench, Connection *connection);

#endif
