/* --grade: a row for each student of a class. */
#ifndef BPTCROSS_GRADE_GRADE_H
#define BPTCROSS_GRADE_GRADE_H

#include "bptcross/settings.h"

/* None of the engines is connected yet. One with several projects gets a row for each. Returns an
 * exit status. */
int32_t run_grade(const CrossSettings *settings, const Runner *runner, Connection *engines,
                  size_t count);

/* record.c: all that was found about one student, as named texts. It is saved, so that a run can
 * resume. */
typedef struct {
    char *name, *value;
} Field;

typedef BPT_VEC(Field) StudentRecord;

/* A name may be added more than once. */
void record_add(StudentRecord *record, const char *name, const char *format, ...) BPT_PRINTF(3, 4);
/* The value of that name with this index, or NULL. */
const char *record_item(const StudentRecord *record, const char *name, size_t index);
/* The first value of that name, or "". */
const char *record_get(const StudentRecord *record, const char *name);
bool record_is(const StudentRecord *record, const char *name, const char *value);

bpt_status save_record(const StudentRecord *record, const char *path, bpt_error *error);
/* A file that is missing, cut short or changed gives an empty record. */
StudentRecord load_record(const char *path);
void free_record(StudentRecord *record);

/* A class while it is graded. */
/* In a student's folder under --keep. */
#define RECORD_FILE "result"
#define TABLE_FILE "table.packed"
#define LOG_FILE "failure.log"
#define PAGE_FILE "report.html"
#define STUDENT_FILES RECORD_FILE, TABLE_FILE, LOG_FILE, PAGE_FILE

/*
 * The fields of a student's record:
 *   fingerprint, verdict, format, table (its hash), returns; "workload NAME" for each that ran
 *   "group NAME" (skipped, passed and failed), "lost NAME" (each test of it that failed)
 *   explained (each fault with its suspect)
 *   cases_passed, cases_failed, cases_skipped
 *   seconds or process_seconds, reorganize_seconds, memory_kib
 *   blamed (a workload), fault (a sentence), kind (of fault), suspect, repeat; warning and note,
 * any number of each read and reading: for each table that it was given, whose it was, and how that
 * went html and json: blame's report
 */
typedef struct {
    Connection *connection;
    const char *name;
    CliText folder;
    bool is_new;          /* not in an earlier run's results, or changed since */
    StudentRecord record; /* only its own job may touch this while students are tested */
    bpt_error own_error;  /* of ours, not the student's */

    /* What the others may look at, once all are connected. */
    bool has_format, has_table;
    bpt_format format;
    uint64_t table_hash;
    uint64_t place; /* in the seeded ring of peers */
} Student;

typedef struct {
    const CrossSettings *settings;
    const Runner *runner;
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

/* fingerprint.c */
/* Of a folder's sources, headers and build files, or of a command and the files that it names. */
uint64_t fingerprint_of(const CrossSettings *settings, const Engine *engine);

/* pack.c: keeping a small table in little space. A new slotted file is 10 MiB of pages that are all
 * alike.
 */
/* Fails if the result would still be large. `hash` is of the result. */
bpt_status pack_table(const char *from, const char *to, uint64_t *hash, bpt_error *error);
/* Fails unless the packed file has this hash. */
bpt_status unpack_table(const char *from, const char *to, uint64_t hash, bpt_error *error);

/* exchange.c: students' engines on the reference's table and on each other's. */
#define REFERENCE_NAME "the reference"

/* How one engine did on one table. */
typedef struct {
    const char *writer;
    uint64_t table_hash;
    bool is_right;
    bool is_writers_quirk; /* the table is sound, but odd in a way that may stop a correct engine */
    const char *reason;
} TableReading;

/* Has the engine write a small table for its peers, and keeps it if it is sound. */
void write_class_table(const Runner *runner, const Class *class, Student *student);
/* Runs it on the reference's table and a few peers', all in its own format, and records how it did.
 */
void read_class_tables(const Runner *runner, const Class *class, Student *student);
/* The recorded reading with this index. False if there is none. */
bool reading_of(const Student *student, size_t index, TableReading *reading);
/* How its table differs from what an engine of that format expects. To be freed. */
char *difference_from(const Class *class, const Student *student, const bpt_format *format);

/* examine.c */
/* Builds or tries the engine, and has it write its table for the others. */
void connect_student(const Class *class, Student *student);
/* Fills the record in, and saves it unless the run was interrupted. */
void test_student(const Class *class, Student *student);

/* results.c */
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
    Score score;
} ResultRow;

typedef struct {
    char *text;
    Strings names;
} StudentGroup;

typedef BPT_VEC(StudentGroup) StudentGroups;

typedef struct {
    const Class *class;
    ResultRow *rows;
    size_t passed, failed, unbuilt, untested;
    bool has_group[MOST_GROUPS]; /* it counts for some student */
    char *format_line;           /* what the class's format is, and why */
    StudentGroups differences;   /* from the class's format */
    StudentGroups faults;        /* by kind, the commonest first */
} ClassResults;

ClassResults collect_results(const Class *class);
void free_results(ClassResults *results);
/* How the workload went, or "" if it was not run. */
const char *workload_result(const Student *student, const Workload *workload);

/* table.c: the class table on a terminal, and the words that the page has too. */
void print_class(const ClassResults *results);
bool has_uncertain_score(const ClassResults *results);
bpt_word totals_of(const ClassResults *results);
void write_formats(Document *document, const ClassResults *results);
/* The cells that the page's table has no room for, and how the exchange of tables went. */
void write_details(Document *document, const ClassResults *results, const ResultRow *row);

/* page.c */
bpt_status write_class_page(const ClassResults *results, const char *path, bpt_error *error);
/* In the student's folder. */
bpt_status write_student_page(const ClassResults *results, const ResultRow *row, bpt_error *error);

/* gradescope.c */
bpt_status write_gradescope(const ClassResults *results, const char *path, bpt_error *error);

/* export.c: the class's results for programs. */
void print_class_json(const ClassResults *results);
bpt_status write_class_csv(const ClassResults *results, const char *path, bpt_error *error);
bpt_status write_class_junit(const ClassResults *results, const char *path, bpt_error *error);

#endif
