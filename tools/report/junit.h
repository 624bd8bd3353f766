/* Test results as JUnit XML, valid by both Ant's schema and Jenkins's. */
#ifndef REPORT_JUNIT_H
#define REPORT_JUNIT_H

#include "common/cli.h"

typedef enum {
    JUNIT_PASS,
    JUNIT_FAILURE,
    JUNIT_ERROR /* the test could not be run */
} JunitResult;

/* Texts may hold any bytes, and may be NULL. */
typedef struct {
    const char *suite, *name;
    JunitResult result;
    const char *type, *message, *details[2];
} JunitCase;

typedef struct {
    char *suite, *element; /* as XML */
    JunitResult result;
} JunitEntry;

/* All zeros is empty. */
typedef BPT_VEC(JunitEntry) Junit;

/* The cases of one suite must be added one after another. */
void junit_add(Junit *junit, JunitCase test);
/* Also frees it. */
bpt_status junit_write(Junit *junit, const char *path, bpt_error *error);

#endif
