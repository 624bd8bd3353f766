/* Telling which of a library's functions are the course's API, in any year's shape. */
#ifndef ENGINE_HANYANG_API_H
#define ENGINE_HANYANG_API_H

#include "engine/source.h"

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

typedef struct {
    const Function *roles[ROLE_COUNT]; /* NULL where the library has none */
    bool has_tables;                   /* its calls start with a table id */
    bool has_sizes;                    /* its values are no C strings */
    bool delete_is_stub;
} Api;

/* The earlier of two functions that fit is taken. The API points into `functions`. */
bpt_status choose_api(const Functions *functions, Api *api, bpt_error *error);
bpt_word shape_of(const Function *function);
/* Whether they have one name and shape, but different sources. */
bool is_twin(const Function *function, const Function *other);
uint32_t abilities_of(const Api *api);

#endif
