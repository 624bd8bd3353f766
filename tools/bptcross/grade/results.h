/* The class's results as the rows and paragraphs that every form of the report shows. */
#ifndef BPTCROSS_GRADE_RESULTS_H
#define BPTCROSS_GRADE_RESULTS_H

#include "bptcross/grade/class.h"

/* A yes or no about exchanging files, and what it rests on. */
typedef struct {
    const char *answer; /* "yes", "no", or "" if there is no evidence */
    Strings others;     /* whose tables were read, or who read theirs */
    char *reason;       /* of a no, or NULL */
    bool is_by_format;
} Exchange;

typedef struct {
    const Student *student;
    Exchange reads, is_read;
} Row;

typedef struct {
    char *text;
    Strings names;
} Group;

typedef BPT_VEC(Group) Groups;

typedef struct {
    const Class *class;
    Row *rows;
    size_t passed, failed, unbuilt;
    char *format_line;  /* what the class's format is, and why */
    Groups differences; /* from the class's format */
    Groups faults;      /* by kind, the commonest first */
} Sheet;

Sheet make_sheet(const Class *class);
void free_sheet(Sheet *sheet);
/* How the workload went, or "" if it was not run. */
const char *workload_result(const Student *student, const Workload *workload);
/* Whether any student ran it. */
bool was_run(const Class *class, const Workload *workload);

#endif
