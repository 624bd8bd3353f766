/* The B+ tree index of BadgerDB. course.c has the table. */
#ifndef ENGINE_BADGER_BADGER_H
#define ENGINE_BADGER_BADGER_H

#include "engine/course.h"

enum {
    /* This equals 8192 modulo 48, so capacities keep their parity, and a node that is too large
     * for its page still is. */
    SMALL_PAGE = 128,
    KEY_TYPES = 3, /* int, double and string; variant N has the small pages and key type N */
    KEY_SPACING = 10
};

/* Calls with which the driver tries the exceptions. The assignment settles those before
 * EMPTY_RANGE. */
typedef enum {
    BAD_LOW_OPERATOR,
    BAD_HIGH_OPERATOR,
    LOW_ABOVE_HIGH,
    NEXT_WITHOUT_SCAN,
    END_WITHOUT_SCAN,
    EMPTY_RANGE,
    OTHER_KEY_TYPE,
    SECOND_SCAN,
    CLOSING_IN_SCAN,
    SPECIAL_CALLS
} SpecialCall;

/* project.c */
struct Api {
    Strings skeleton;          /* the course's own sources, as the project has them */
    bool has_nodes[KEY_TYPES]; /* btree.h has the two structs for such keys */
};

bpt_status find_badger_project(const char *folder, Project *project, bpt_error *error);
bpt_status find_badger_api(const Project *project, const Functions *functions, Api **found,
                           Build *build, bpt_error *error);
void free_badger_api(Api *api);
/* Copies the project into a new folder, with SMALL_PAGE as its page size. */
bpt_status copy_with_small_pages(const Runner *runner, const Project *project, Project *copy,
                                 bpt_error *error);
/* The line of btree.h that defines this struct, or 0. */
uint32_t line_of_struct(const Project *project, const char *name, CliText *file);

/* adapter.c */
void write_badger_glue(Text *out, const Api *api, size_t source);
void write_badger_driver(Text *out, const Api *api);

/* logs.c */
typedef enum {
    ASCENDING,
    DESCENDING,
    INWARDS,
    OUTWARDS,
    SHUFFLED
} KeyOrder;

/* Inserts or deletes `count` keys around FIRST_KEY, but not that one. */
void add_keys(Log *log, OpKind kind, size_t count, KeyOrder order, uint64_t seed);
/* The smallest of those keys. */
int64_t lowest_key(size_t count, KeyOrder order);
/* Finds every `stride`th of the keys that the log has inserted, and scans them all. */
void add_lookups(Log *log, size_t stride);
Op special_call(SpecialCall call);
/* "a scan with low above high". */
const char *name_of_call(SpecialCall call);

/* layout.c */
/* Where a member lies; both are -1 if there is none. */
typedef struct {
    int64_t at, size;
} Member;

typedef struct {
    Member whole, keys, items, link; /* the link is the sibling, or the level */
} NodeStruct;

typedef struct {
    int64_t page_size;
    NodeStruct nodes[2]; /* the leaf first */
    Member name, key_offset, key_type, root;
} Layout;

/* From what the driver printed. False unless all the usual members are there. */
bool read_layout(bpt_bytes output, Layout *layout);

/* A file that the engine wrote, and the keys that it should have. */
typedef struct {
    CliText path;
    bpt_model keys;
} Sample;

enum {
    ONE_LEAF,
    TWO_LEVELS,
    THREE_LEVELS,
    SAMPLE_KINDS
};

/*
 * What the compiler cannot tell, such as which member is a count, is chosen so that the samples
 * read best. Returns how many faults they then have, or UINT64_MAX if they cannot be read.
 */
uint64_t fit_format(const Layout *layout, bpt_key_type type, const Sample *samples,
                    bpt_format *format);

/* The rest are the operations of the table; engine/course.h says what they do. */
enum {
    BADGER_WORKLOADS = 2
};

extern const Workload badger_workloads[];

void learn_badger_habits(const Runner *runner, Connection *connection);
void compare_with_badger_rules(const Runner *runner, Connection *connection);
void list_badger_cases(const Runner *runner, const Connection *connection, uint64_t seed,
                       Cases *cases);
bpt_status set_up_badger_case(const Runner *runner, const Cases *cases, const Case *one,
                              CaseInput *input, bpt_error *error);
Log make_badger_workload(const Workload *workload, uint64_t seed, const bpt_format *format);
Log make_badger_follow_up(const bpt_model *records, uint64_t seed);

#endif
