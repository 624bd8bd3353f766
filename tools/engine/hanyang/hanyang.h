/* The table assignment of Hanyang University, in every year's form. course.c has the table. */
#ifndef ENGINE_HANYANG_HANYANG_H
#define ENGINE_HANYANG_HANYANG_H

#include "engine/course.h"

/* api.c: telling which of a library's functions are the course's API, in any year's shape. */
#define OPEN_NAMES "open_table open_db db_open"
#define API_NAMES                                                                                  \
    OPEN_NAMES " init_db db_insert insert db_find find db_delete delete erase db_scan "            \
               "db_reorganize close_table close_db shutdown_db trx_begin begin_trx trx_commit "    \
               "end_trx"

typedef enum {
    ROLE_OPEN,
    ROLE_INSERT,
    ROLE_FIND,
    ROLE_DELETE,
    ROLE_INIT,
    ROLE_SCAN,
    ROLE_REORGANIZE,
    ROLE_CLOSE,
    ROLE_SHUTDOWN,
    ROLE_BEGIN,
    ROLE_COMMIT,
    ROLE_COUNT
} Role;

/* What a parameter is, as a letter of a function's shape. */
enum {
    SHAPE_NUMBER = 'n',
    SHAPE_TEXT = 't',
    SHAPE_TEXT_OUT = 'o',   /* char ** */
    SHAPE_NUMBER_OUT = 'p', /* or an array of numbers */
    SHAPE_VECTOR = 'v',
    SHAPE_OTHER = 'x'
};

struct Api {
    const Function *roles[ROLE_COUNT]; /* NULL where the library has none */
    bool has_tables;                   /* its calls start with a table id */
    bool has_sizes;                    /* its values are no C strings */
    bool delete_is_stub;
};

/* The earlier of two functions that fit is taken. The API points into `functions`. */
bpt_status choose_api(const Functions *functions, Api *api, bpt_error *error);
bpt_word shape_of(const Function *function);
/* Whether they have one name and shape, but different sources. */
bool is_twin(const Function *function, const Function *other);
uint32_t abilities_of(const Api *api);

/* calls.c */
/* The adapter's function for the role. `linkage` starts it. Without an API function it is empty. */
void write_call(Text *out, const Api *api, Role role, const char *linkage);
/* Only its prototype. */
void declare_call(Text *out, Role role);

/* rules.c */
/* How many records with values of this size fit into a leaf. */
uint32_t leaf_capacity(const bpt_format *format, uint32_t value_size);

/* The rest are the operations of the table; engine/course.h says what they do. */
enum {
    WORKLOAD_COUNT = 13
};

extern const Workload workloads[];

bpt_status write_adapter(Text *out, char *const *headers, size_t count, bpt_error *error);
void write_driver(Text *out, const Api *api);
void write_glue(Text *out, const Api *api, size_t source);
void learn_habits(const Runner *runner, Connection *connection);
void compare_with_rules(const Runner *runner, Connection *connection);
void list_cases(const Runner *runner, const Connection *connection, uint64_t seed, Cases *cases);
bpt_status set_up_case(const Runner *runner, const Cases *cases, const Case *one, CaseInput *input,
                       bpt_error *error);
Log make_workload(const Workload *workload, uint64_t seed, const bpt_format *format);
Log make_follow_up(const bpt_model *records, uint64_t seed);

#endif
