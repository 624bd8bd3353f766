/* Explaining the last operation of a log that fails. Start at analyse_last_op. */
#ifndef ENGINE_EXPLAIN_H
#define ENGINE_EXPLAIN_H

#include "common/parent_map.h"
#include "engine/trace.h"

/* failure.c: one engine's failure, while it is found and narrowed down. */
typedef struct {
    Runner *runner;
    Connection *connection;
    const StartTable *start; /* or NULL */
    Flaw flaw;               /* the one that counts as a failure, or FLAW_COUNT */
    double deadline;         /* in awake_seconds */

    const char *workload;              /* NULL for a log of the user's */
    bpt_word case_name;                /* empty unless the workload is CASES */
    size_t first_length, first_bad_op; /* of the log that failed at the outset */
    Log log;                           /* the shortest that is known to fail */
    Outcome outcome;                   /* and how it does */
    bool repeatable;                   /* it always fails, and in the same way */
    bool is_intermittent;              /* it does not even always fail */
    bool minimal, skips_suspects;
    uint64_t runs;
    const Engine *variant; /* that fails, or NULL for the connection's own engine */
    const Cases *cases;    /* that have run, or NULL; they show which code is usually right */
} Failure;

/* An engine that fails only sometimes must pass several times. May be called from several threads.
 */
Outcome try_ops(const Failure *failure, Ops ops);

/* NULL if it fails with no operation at all. */
static inline const Op *last_op(const Failure *failure)
{
    return failure->log.count ? &failure->log.items[failure->log.count - 1] : NULL;
}

static inline const Engine *engine_of(const Failure *failure)
{
    return failure->variant ? failure->variant : &failure->connection->engine;
}

static inline Builds *builds_of(const Failure *failure)
{
    return &failure->connection->builds[engine_of(failure)->builds];
}

/* tree.c */
typedef struct {
    uint64_t page;
    uint32_t depth;
} NodeDepth;

typedef struct {
    bool exists; /* if not, it has no pages */
    bpt_format format;
    bpt_image image;
    bpt_report report;
    bpt_header header;
    ParentMap parents;
    BPT_VEC(NodeDepth) nodes; /* parents first, then in key order */
} Tree;

/* A page read as a leaf or as an internal page, whatever it says it is. Never copy one. */
typedef struct {
    uint8_t bytes[BPT_MAX_PAGE];
    bpt_node node;
} PageView;

void load_tree(Tree *tree, const char *path, const bpt_format *format);
void free_tree(Tree *tree);
const bpt_node *view_page(Tree *tree, uint64_t page, bool is_leaf, PageView *view);
/* As the kind that its type field says. */
const bpt_node *view_as_marked(Tree *tree, uint64_t page, PageView *view);
bool is_marked_leaf(const bpt_node *node);

bool is_in_tree(const Tree *tree, uint64_t page);
bool is_free(const Tree *tree, uint64_t page);
/* 0 for the root, and for a page that is not in the tree. */
uint64_t parent_in(const Tree *tree, uint64_t page);
bool page_differs(Tree *before, Tree *after, uint64_t page);

int64_t key_at(const bpt_node *node, uint32_t index);
bool key_is_less(const Tree *tree, int64_t a, int64_t b);
/* A leaf's keys, or an internal page's children, of which a junk one is 0. To be freed. */
Numbers items_of(Tree *tree, uint64_t page, bool is_leaf);
/* "leaf 7" or "page 3". */
bpt_word page_word(uint64_t page, bool is_leaf);
/* "3 records (10, 20, 30)", "16 records (10 .. 160)", or the same with keys. */
bpt_word contents_word(const bpt_node *node);

/*
 * plan.c: what an engine set out to do in one insert or delete, read from its own file before and
 * after. Its choices stand: where it split, which neighbour it took, which page it allocated.
 */
typedef enum {
    MOVE_NONE,
    MOVE_START, /* `to` is the first leaf */
    MOVE_SPLIT, /* `from` gave entries to the new page `to` */
    MOVE_SHIFT, /* `from` gave entries to `to`: a rotation, or borrowing */
    MOVE_MERGE  /* `from` is to go; `to` got its entries, or is 0 if it had none */
} MoveKind;

typedef struct {
    uint64_t page; /* on the way to the operation's key */
    MoveKind move;
    uint64_t from, to;
    Numbers old_order, order; /* all the level's pages: as they were, and as they should now be */
    Numbers sources;          /* the pages that had a part, as they were */
    Numbers survivors;        /* and those that should now hold their entries */
    Numbers entries;          /* which are these keys or children */
} PlanLevel;

typedef struct {
    Tree *before, *after;
    const Op *op;
    const bpt_model *model; /* what the table should now hold, with signed keys */
    bool may_keep_deleted;
    Numbers changed;           /* pages */
    BPT_VEC(PlanLevel) levels; /* the leaves first */
    uint64_t new_root;         /* a new page above a root that split, or 0 */
    uint64_t root;             /* what the header should name */
    uint64_t dropped_root;     /* an old root that is to go, or 0 */
} Plan;

/* The members up to `may_keep_deleted` must be set. The tree before must be sound. */
void infer_plan(Plan *plan);
void free_plan(Plan *plan);

/* wrong_step.c: a step of a plan that is wrong or missing, and what the checks of all steps share.
 */
typedef enum {
    STEP_ENTRIES, /* the records or children themselves */
    STEP_SIBLING,
    STEP_PARENT_ENTRY, /* what the level above must learn */
    STEP_PARENT_LINK,
    STEP_FREEING,
    STEP_ROOT,
    STEP_UNKNOWN,
    STEP_UNEXPLAINED /* a page changed that no step accounts for */
} StepKind;

typedef struct {
    StepKind step;
    size_t height;    /* of the level whose move needed the step */
    uint64_t page;    /* that is wrong; 0 is the header */
    bpt_spot field;   /* in that page; no width means its entries */
    uint64_t related; /* a page that the same code must have written, or 0 */
    bool is_left_out; /* nothing was done, rather than the wrong thing */
    uint64_t wanted;  /* the page that a wrong link should name */
    char text[400];
} WrongStep;

/* Fills in the text and returns true, for a check to end with. */
bool set_wrong_step(WrongStep *out, WrongStep wrong_step, const char *format, ...) BPT_PRINTF(3, 4);
/* Checks the pointer in `wrong_step.field` of `wrong_step.page`. `name` is as in "leaf 1's
 * sibling". */
bool link_is_wrong(const Plan *plan, WrongStep wrong_step, const char *name, uint64_t wanted,
                   WrongStep *out);
/* Checks the level member of `wrong_step.page`, an internal page at `wrong_step.height`. */
bool level_is_wrong(const Plan *plan, WrongStep wrong_step, WrongStep *out);
/* Checks that the level's pages were written, and say rightly what kind they are. */
bool pages_have_wrong_kind(const Plan *plan, size_t height, WrongStep *out);
/* It has no width if the finding names no byte. */
bpt_spot field_of_finding(const bpt_finding *finding);
/* The first of the checker's errors of this family that is about one of the pages, or NULL. */
const bpt_finding *error_on(const Tree *tree, const char *family, const Numbers *pages);

/* describe.c */
/* "merged leaf 2 into leaf 1 and changed the root". To be freed. */
char *describe_plan(const Plan *plan);
/* A line for the header and each page of the tree that changed in a field that means something. */
Strings describe_changes(const Plan *plan, uint64_t faulty_page);

/* A line to look at. */
typedef struct {
    SourceLocation place;
    SourceLocation caller; /* its file is empty if there is none */
    char why[300];         /* goes after the function's name */
    bool is_observed;      /* the line was seen to do that; otherwise its part is inferred */
} Suspect;

typedef BPT_VEC(Suspect) Suspects;

/* excerpts.c */
/* Its last few lines, or a sanitizer's report in short. They are printable. */
Strings last_messages(const Run *run);
/* A few numbered lines of a source file, one of them marked. Nothing if it cannot be read. */
Strings source_lines(const char *path, uint32_t marked, uint32_t before, uint32_t after);

/* analysis.c: all that can be said about a failing log's last operation. */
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

    bool has_plan, has_wrong_step;
    bool depends_on_build, depends_on_addresses; /* so its behaviour is undefined */
    bool needs_reopening;                        /* the same log passes if the table stays open */
    bool stays_in_memory; /* the engine has the change, and never writes it */
    Plan plan;
    WrongStep wrong_step;
    char *intent;
    Strings changes;

    Strings messages;
    Trace trace;
    Suspects suspects;
    bpt_error why_no_suspects;
} Analysis;

/* Runs the log up to its last operation and through it. Never copy the analysis. */
void analyse_last_op(const Failure *failure, Analysis *analysis);
/* The records that the table should hold after it, with signed keys. They stay in the analysis. */
const bpt_model *expected_records(const Failure *failure, Analysis *analysis);
/* Works out what the engine set out to do. The analysis does so only if the operation went wrong.
 */
void read_plan(const Failure *failure, Analysis *analysis);
void free_analysis(Analysis *analysis);

/* suspects.c */
/* From the analysis's trace, best first. One of another fault can show only undefined behaviour. */
void add_suspects(const Failure *failure, Analysis *analysis, bool shows_the_fault);
/* Whether the operation or the root has a key that does not fit into an int. */
bool has_wide_keys(const Failure *failure, Analysis *analysis);

/* report.c */
/* "project/src/bpt.c:212: split_leaf stored that value (observed)". Editors open such a place. */
CliText suspect_text(const Failure *failure, const Suspect *suspect);
/* The cause, the suspects and the changed pages, a paragraph each. */
void write_analysis(Document *document, const Failure *failure, const Analysis *analysis);
/* The fault in one sentence. To be freed. */
char *cause_sentence(const Failure *failure, const Analysis *analysis);
/* The same without what is particular to this engine, so that it can be counted. */
bpt_word kind_of_fault(const Failure *failure, const Analysis *analysis);

#endif
