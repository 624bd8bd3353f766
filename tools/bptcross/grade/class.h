/* A class while it is graded. */
#ifndef BPTCROSS_CLASS_H
#define BPTCROSS_CLASS_H

#include "bptcross/grade/record.h"
#include "bptcross/settings.h"
#include "engine/connect.h"

/* In a student's folder under --keep. */
#define RECORD_FILE "result"
#define TABLE_FILE "table.packed"
#define LOG_FILE "failure.log"
#define PAGE_FILE "report.html"
#define STUDENT_FILES RECORD_FILE, TABLE_FILE, LOG_FILE, PAGE_FILE

/*
 * The fields of a student's record:
 *   fingerprint, verdict, format, table (its hash), returns; "workload NAME" for each that ran
 *   seconds or process_seconds, reorganize_seconds, memory_kib
 *   blamed (a workload), fault (a sentence), kind (of fault), suspect, repeat; warning and note,
 * any number of each read and reading: for each table that it was given, whose it was, and how that
 * went html and json: blame's report
 */
typedef struct {
    Connection *connection;
    const char *name;
    CliText folder;
    bool is_new;       /* not in an earlier run's results, or changed since */
    Record record;     /* only its own job may touch this while students are tested */
    bpt_error trouble; /* of ours, not the student's */

    /* What the others may look at, once all are connected. */
    bool has_format, has_table;
    bpt_format format;
    uint64_t table_hash;
    uint64_t place; /* in the seeded ring of peers */
} Student;

typedef struct {
    const Settings *settings;
    const Bench *bench;
    Student *students;
    size_t count;
    bool has_format;
    bpt_format format;
} Class;

static inline bool has_verdict(const Student *student, const char *verdict)
{
    return record_is(&student->record, "verdict", verdict);
}

static inline const char *field_of(const Student *student, const char *name)
{
    return record_get(&student->record, name);
}

static inline bool share_format(const Student *a, const Student *b)
{
    return a->has_format && b->has_format && !bpt_formats_conflict(&a->format, &b->format);
}

#endif
