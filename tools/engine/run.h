/* Running a log through an engine, and judging its answers and its file. Start at run_trial. */
#ifndef ENGINE_RUN_H
#define ENGINE_RUN_H

#include "bpt/check.h"
#include "bpt/model.h"
#include "bpt/table.h"
#include "engine/process.h"
#include "format/has.h"

/* log.c */
/* The first three are bpt_op_kind's. To reopen is to end the engine and start it again. */
typedef enum {
    OP_INSERT,
    OP_DELETE,
    OP_FIND,
    OP_REOPEN,
    OP_SCAN,
    OP_REORGANIZE,
    OP_CALL, /* one that the course defines; the key is its number, the value what it must throw */
    OP_KINDS
} OpKind;

enum {
    OPEN_LOW = 1,
    OPEN_HIGH = 2
};

enum {
    MAX_TABLES = 2
};

/* What an engine can do besides inserting and finding. */
enum {
    CAN_DELETE = 1 << 0,
    CAN_SCAN = 1 << 1,
    CAN_REORGANIZE = 1 << 2,
    CAN_OPEN_TWO = 1 << 3,
    CAN_TAKE_BLANKS = 1 << 4, /* in a value */
    CAN_ACKNOWLEDGE = 1 << 5, /* it says when each operation is done */
    WANTS_SIZES = 1 << 6,     /* its db_find must be told the size of the value */
    CANNOT_ANSWER = 1 << 7,   /* what it prints for a find does not tell the value */
    IS_INDEX =
        1 << 8, /* it stores record ids, starts with FIRST_KEY, and takes each key only once */
    PLAIN_ABILITIES = CAN_DELETE | CAN_TAKE_BLANKS
};

/* Unlike a bpt_op, it owns its value, and can be one of the calls that only engines have. */
typedef struct {
    int64_t key;
    OpKind kind;
    uint8_t size;
    uint8_t value[BPT_FIXED_VALUE];
    uint8_t table;
    uint8_t open_ends; /* of a scan: the bounds that do not belong to its range */
    int64_t last_key;  /* of a scan */
} Op;

typedef BPT_VEC(Op) Log;

/* A stretch of a log, which it does not own. */
typedef struct {
    const Op *items;
    size_t count;
} Ops;

static inline Ops ops_of(const Log *log, size_t count)
{
    return (Ops){log->items, count};
}

/* Size 0 is any that every format takes. */
Op sample_insert(int64_t key, uint64_t seed, uint8_t size);
bpt_op plain_op(const Op *op, uint64_t line);
bool is_in_range(const Op *scan, int64_t key);
bpt_word op_word(const Op *op);
/* What a plain engine does not know, such as a scan, is written as a comment. */
void format_ops(Text *text, Ops ops);
/* A log for one variant of an engine names it in its first line. It is empty for any other. */
bpt_status save_ops(const char *path, Ops ops, const char *variant, bpt_error *error);
bpt_status load_log(const char *path, bpt_text_options options, Log *log, bpt_word *variant,
                    bpt_error *error);

/* Leaves out what an engine with these abilities cannot do. Returns the abilities it missed. */
uint32_t fit_log(Log *log, uint32_t abilities);
Log copy_log(Ops ops);
/* Plays one table's inserts and deletes into a model with signed keys. */
void apply_ops(bpt_model *model, Ops ops, uint8_t table);

/* keys.c: a log has only numbers, which stand for the keys of any type and for their record ids. */
enum {
    FIRST_KEY = 50000, /* of the one record on which an index is built */
    IDS_PER_PAGE = 1000
};

bpt_key key_of_number(bpt_key_type type, int64_t number);
/* INT64_MIN for a key that no number stands for. */
int64_t number_of_key(bpt_key_type type, bpt_key key);
/* `id` has room for BPT_RECORD_ID_SIZE bytes. */
bpt_bytes record_id_of(int64_t number, uint8_t *id);
/* Copies a model with signed keys into one with the keys and values that a file of this format has.
 */
bpt_status convert_model(bpt_model *model, const bpt_format *format, const bpt_model *from,
                         bpt_error *error);

/* outcome.c: how one run of a log turned out. */
typedef enum {
    PASSED,
    NOT_RUN, /* no result: bptcross itself could not go on */
    NOT_STARTED,
    CRASHED,
    TIMED_OUT,
    OVER_LIMIT,
    UNREADABLE,
    DAMAGED,
    WRONG_RECORDS,
    WRONG_ANSWER,
    WRONG_RESULT,
    LEAKED_PAGES,
    BROKEN_RULE
} Verdict;

/* Faults that lose no record. They are kept apart, or they would hide every worse fault.
 * They are in the order of their verdicts. */
typedef enum {
    FLAW_RESULT,
    FLAW_LEAK,
    FLAW_RULE, /* of the buffer manager */
    FLAW_COUNT
} Flaw;

/* In processor time. Unless it is known from an adapter, there is only the whole process's time. */
typedef struct {
    bool is_known;
    double seconds, reorganize_seconds;
    uint64_t memory; /* at the peak, beyond what the adapter had at the start */
} Usage;

typedef struct {
    uint32_t rule; /* the course's number for it, or 0 for none */
    int64_t code,
        caller; /* the return addresses of the call that broke it and of its function, or 0 */
    bpt_word text;
} RuleBreak;

typedef struct {
    Verdict verdict;
    bpt_code code; /* of the first error in the file */
    char reason[640];
    size_t noticed_at; /* the operation that gave a wrong answer or never ended, from 1; or 0 */
    struct {
        size_t noticed_at;
        char reason[256]; /* empty if there is no such flaw */
    } flaws[FLAW_COUNT];

    RuleBreak first_break, last_break; /* the second is of the last operation only */
    bool has_format;
    bpt_format format;
    uint64_t records; /* that can be read in the file */
    uint64_t tree_pages;
    uint64_t lost_pages;   /* neither in the tree nor free */
    uint64_t dead_records; /* deleted, but still stored */
    const char *warning;   /* about something that is no failure, or NULL */
    bool has_results;      /* some return value was judged */
    double seconds;
    Usage usage;
} Outcome;

#define LAST_MESSAGE "; its last words: " /* in a reason */

void conclude(Outcome *outcome, Verdict verdict, const char *format, ...) BPT_PRINTF(3, 4);
const char *verdict_name(Verdict verdict);
/* Makes this flaw the verdict, if there is one and nothing worse. Returns whether it did. */
bool count_flaw(Outcome *outcome, Flaw flaw);
/* The same for the first flaw of any kind. */
bool count_any_flaw(Outcome *outcome);

/* Whether the engine did not get to its end. */
static inline bool has_stopped(const Outcome *outcome)
{
    return outcome->verdict >= CRASHED && outcome->verdict <= OVER_LIMIT;
}

static inline bool same_failure(const Outcome *a, const Outcome *b)
{
    return a->verdict == b->verdict && a->code == b->code &&
           (a->verdict != BROKEN_RULE || a->first_break.rule == b->first_break.rule);
}

/* runner.c: what all runs share: scratch space, limits, and someone to tell. */
typedef struct Course Course;

/* Any of these may be NULL, and may be called from several threads. */
typedef struct {
    void (*on_step)(const char *doing);
    void (*on_wait)(uint64_t percent);
    void (*on_command)(const char *command); /* of a build */
} Listener;

typedef struct {
    const Course *const *courses; /* NULL ends them; the last is also that of any command */
    char *scratch, *programs;     /* folders for runs and for builds */
    FILE *claims[2];              /* on those */
    Limits limits;
    uint64_t jobs;            /* 0: one for each processor */
    bpt_format reference;     /* what libdb writes */
    const bpt_format *forced; /* how files are read, if they should not be detected */
    const char *skeleton;     /* a folder with the files that a project may lack, or NULL */
    bool skips_sanitizer;
    Listener listener;
} Runner;

/* Makes the two folders, in `parent` unless that is NULL. The runner must be closed in any case. */
bpt_status open_runner(Runner *runner, const char *parent, bpt_error *error);
void close_runner(Runner *runner);
/* machine.c: fails if the machine may be why an engine failed. `is_built`: it was built here. */
bpt_status check_machine(const Runner *runner, bool is_built, bpt_error *error);
void report_progress(const Runner *runner, const char *format, ...) BPT_PRINTF(2, 3);

/* engine.c: an engine: how it is run and spoken to, and what is known of its habits. */
#define USUAL_FILE "table.db"
#define KEY_MARK "\001"
#define VALUE_MARK "\002"

/* How a student's own program is driven. All zeros is the plain engine of bptcross(1). */
typedef struct {
    const char *quit; /* its last lines of input */
    const char *open; /* the word before the file's name on its first line, or NULL */
    bool no_argument, long_verbs;
    bpt_word found, absent; /* its answers, with KEY_MARK and VALUE_MARK in them */
} Dialect;

/* Where something is defined in a project. */
typedef struct {
    bpt_word name, file;
    uint32_t line; /* 0 if there is no such thing */
} NamedLine;

typedef struct {
    const char *name;
    const char *typed;  /* as the user gave it */
    const char *folder; /* of its project, once that is known; or NULL */
    char *command;      /* NULL for libdb itself, and for a table that stands in for a writer */
    const char *table;
    char *failure; /* why it cannot be run at all, or NULL */

    bpt_word file;  /* the table's name in the folder where it runs */
    Strings needed; /* local files that its arguments may name; they are linked into that folder */
    Dialect dialect;
    uint32_t abilities;
    bool is_sanitized; /* so it reserves more address space than any limit allows */
    bool is_built;     /* from a project, in the runner's folder for programs */
    bool must_sync;
    const char *closing; /* which calls the adapter ends with, or NULL for its own choice */

    bool has_format;
    bpt_format format;
    bool has_own_layout;  /* it can read its file, and we cannot */
    bool flags_deletes;   /* deleted records stay in its leaves */
    uint64_t spare_pages; /* that even its new file has outside the tree and the free list */

    const Course *course;
    bpt_word variant; /* how it differs from the project as it is, or empty */
    size_t builds;    /* which of its connection's it comes from */
    bpt_word setting; /* NAME=VALUE words for its environment */
    NamedLine
        oversized[2]; /* the struct of an internal page, and of a leaf, if a page is too small */
} Engine;

/* An adapter starts with a line of words for its abilities. Without that line, they are 0. */
void announce_abilities(Text *out, uint32_t abilities);
uint32_t announced_abilities(bpt_bytes output);
/* The name of the engine's first or second table. */
bpt_word engine_file(const Engine *engine, uint8_t table);
/* What the engine reads in one run. */
void format_session(const Engine *engine, Ops ops, Text *input);
/* Rewrites a program's answers as KEY<TAB>VALUE lines, and drops its other output. */
void translate_answers(const Dialect *dialect, Ops ops, Text *output);
/* Without the prompts that pile up before an answer. */
bpt_bytes after_prompts(bpt_bytes line);

/* answers.c */
/* The adapter ends each operation with this line. A return value may follow on it. */
#define DONE_LINE "#done"

/* Plays the log into a model for each table, and notes the first wrong answer and return value.
 * The output starts with that of operation `first`. */
void judge_answers(Ops ops, size_t first, bpt_bytes output, bool acknowledged, bpt_model *models,
                   Outcome *outcome);
/* From what follows "#rule " on a line of the adapter's. */
bool read_rule_break(bpt_bytes line, RuleBreak *out);
void find_rule_breaks(Ops ops, bpt_bytes output, Outcome *outcome);
Usage usage_of(const Run *run);
/* How many operations the engine said that it had done. */
size_t count_done(bpt_bytes output);

/* judge.c: judging the file that an engine left. */
typedef struct {
    const char *path;
    bpt_image_options reading;
    const bpt_model *model;  /* with signed keys */
    uint32_t deletion_trait; /* or 0; the engine has shown which, so detection need not guess */
    bool may_keep_deleted;   /* flagged in a way that no format knows */
    uint64_t spare_pages;    /* how many may be lost without blame */
} Expectation;

/* A fault in the file replaces the verdict so far. `report` must be freed. */
void judge_file(const Expectation *expected, bpt_report *report, Outcome *outcome);
/* Decides how the format flags deleted records: as in `trait`, which may have other bits too. */
void set_deletion_trait(bpt_format *format, uint32_t trait);
/* Leaked pages, but for blank ones at the file's end, which are room to grow. */
uint64_t count_lost_pages(bpt_image *image, const bpt_report *report);
/* Adds the records of a visited leaf to a model with signed keys. */
void add_leaf_records(bpt_model *records, const bpt_visit *visit);

/* reference.c: libdb as an engine, and a table as the starting point of a trial. */
typedef struct {
    CliText path;
    bpt_format format;
    bpt_model records; /* with signed keys */
    uint64_t lost_pages;
} StartTable;

/* Fails with BPT_DAMAGED if the table has errors. The records must be freed in any case. */
bpt_status load_start(const Runner *runner, const char *path, const bpt_format *likely,
                      StartTable *start, bpt_error *error);
/* Removes a table that was made only to start from, if there is one, and frees its records. */
void discard_start(StartTable *start);
/* Runs the operations through libdb, and appends the answers to `output` as an engine would. */
bpt_status run_reference(const char *path, const bpt_table_options *options, Ops ops, Text *output,
                         bpt_error *error);

/* A detected format as libdb should write it: what the file left open is decided the usual way. */
bpt_format writable_format(const bpt_format *detected);

/* session.c: one run of an engine, from opening the table to closing it. */
typedef struct {
    const Engine *engine;
    const char *folder;
    const char *exports; /* NAME=VALUE words for its environment, or NULL */
} Session;

/* An empty folder for the engine to run in, but for links to what its arguments name. */
bpt_status make_run_folder(const Runner *runner, const Engine *engine, CliText *folder,
                           bpt_error *error);
bpt_status link_needed_files(const Engine *engine, const char *folder, bpt_error *error);
/* `ops` has no reopening but at its end. Appends to run->output, and gives a verdict on a bad
 * ending. */
void run_session(const Runner *runner, const Session *session, Ops ops, Run *run, Outcome *outcome);

/* trial.c */
/* Under a wrapper, an engine can write only where it runs. */
#define GATHERED "bptcross."

enum {
    SHORT_SESSION = 1000 /* operations; an engine that runs out of memory is restarted this often */
};

/* All the files that an engine left after the first `count` operations of a log. */
typedef struct {
    CliText folder;
    size_t count;
} Snapshot;

typedef struct {
    const Engine *engine;
    Ops ops;
    const StartTable *start; /* or NULL */
    const char *keep;        /* where to move the resulting file, or NULL */
    bpt_report *report;      /* optional: gets the check of that file, and must be freed */
    const char *exports;     /* as in a Session */
    Run *run;                /* optional: gets what the engine printed, and must be freed */
    const char *gather; /* optional: a folder that gets the files named GATHERED* that it wrote */
    uint8_t table;      /* which one to keep, unless the other is at fault */
    const Snapshot *resume; /* optional: where to go on from, with the engine started again */
    Snapshot *save;         /* optional, and not with `keep`: replaced if the trial passes */
    bool uses_up_start;     /* its file may be moved instead of copied */
} Trial;

Outcome run_trial(const Runner *runner, const Trial *trial);
/* The records before the first operation. `start` may be NULL. */
void start_model(bpt_model *model, const Engine *engine, const StartTable *start);
/* The format to expect of the engine. */
const bpt_format *likely_format(const Runner *runner, const Engine *engine);

#endif
