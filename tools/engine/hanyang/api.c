/* Choosing the API's functions by their names and the types of their parameters. */
#include "engine/hanyang/hanyang.h"

#include <fnmatch.h>

/* Shapes are patterns as in a shell. Those of a role with a table id are given without it. */
static const struct {
    const char *names; /* best first */
    const char *shapes;
    bool takes_table;
} candidates[ROLE_COUNT] = {
    [ROLE_OPEN] = {OPEN_NAMES, "t tn", false},
    [ROLE_INSERT] = {"db_insert insert", "n[tp] ntn ntnn", true},
    [ROLE_FIND] = {"db_find find", "n n[!v]*", true},
    [ROLE_DELETE] = {"db_delete delete erase", "n nn", true},
    [ROLE_INIT] = {"init_db", "*", false},
    [ROLE_SCAN] = {"db_scan", "nnvvv", true},
    [ROLE_REORGANIZE] = {"db_reorganize", "- n", false},
    [ROLE_CLOSE] = {"close_table close_db", "- n", false},
    [ROLE_SHUTDOWN] = {"shutdown_db", "-", false},
    [ROLE_BEGIN] = {"trx_begin begin_trx", "-", false},
    [ROLE_COMMIT] = {"trx_commit end_trx", "n", false},
};

static char letter_of(const Type *type)
{
    bool is_integer = type->base == BASE_INT || type->base == BASE_INTEGER;
    uint32_t pointers = type->pointers + type->is_reference;
    if (type->base == BASE_VECTOR)
        return SHAPE_VECTOR;
    if (type->base == BASE_STRING && type->pointers == 0)
        return SHAPE_TEXT;
    if (type->base == BASE_CHAR && pointers > 0)
        return pointers == 1 ? SHAPE_TEXT : SHAPE_TEXT_OUT;
    if (pointers == 0 || (type->pointers == 0 && starts_with(type->spelling.text, "const ")))
        return SHAPE_NUMBER;
    return is_integer && pointers == 1 ? SHAPE_NUMBER_OUT : SHAPE_OTHER;
}

bpt_word shape_of(const Function *function)
{
    bpt_word shape = {""};
    for (size_t i = 0; i < function->count; i++)
        shape.text[i] = letter_of(&function->parameters[i]);
    return shape;
}

static bpt_word take_word(const char **words)
{
    size_t length = strcspn(*words, " ");
    bpt_word word = bpt_wordf("%.*s", (int32_t)length, *words);
    *words += length + ((*words)[length] == ' ');
    return word;
}

static bool fits(const Function *function, Role role, bool has_tables)
{
    bpt_word shape = function->count ? shape_of(function) : bpt_wordf("-");
    const char *table = has_tables && candidates[role].takes_table ? "n" : "";
    /* A find must have some way to give its value. */
    if (role == ROLE_FIND && function->result.pointers == 0 && !strpbrk(shape.text, "to"))
        return false;
    for (const char *shapes = candidates[role].shapes; *shapes;)
        if (fnmatch(bpt_wordf("%s%s", table, take_word(&shapes).text).text, shape.text, 0) == 0)
            return true;
    return false;
}

/* An earlier source is the likelier one, and a namespace is for what is internal. */
static bool is_better(const Function *function, const Function *other)
{
    bool is_global = !*function->scope.text;
    return is_global != !*other->scope.text ? is_global : function->source < other->source;
}

/* Of overloads, the one with the fewest parameters asks the least of us. */
static const Function *choose(const Functions *functions, Role role, const char *name,
                              bool has_tables)
{
    const Function *best = NULL;
    for (size_t i = 0; i < functions->count; i++) {
        const Function *function = &functions->items[i];
        if (strcmp(function->name.text, name) == 0 && fits(function, role, has_tables) &&
            (!best || is_better(function, best) ||
             (!is_better(best, function) && function->count < best->count)))
            best = function;
    }
    return best;
}

static void choose_insert(const Functions *functions, Api *api)
{
    for (const char *names = candidates[ROLE_INSERT].names; *names && !api->roles[ROLE_INSERT];) {
        bpt_word name = take_word(&names);
        const Function *with_table = choose(functions, ROLE_INSERT, name.text, true),
                       *without = choose(functions, ROLE_INSERT, name.text, false);
        api->has_tables = with_table && (!without || !is_better(without, with_table));
        api->roles[ROLE_INSERT] = api->has_tables ? with_table : without;
    }
}

bool is_twin(const Function *function, const Function *other)
{
    return function->source != other->source &&
           strcmp(function->name.text, other->name.text) == 0 &&
           strcmp(shape_of(function).text, shape_of(other).text) == 0;
}

/* A source that has the insert too may be an old copy, so it must not replace the other's parts. */
static bool is_from_a_copy(const Functions *functions, const Function *function,
                           const Function *insert)
{
    bool has_insert = false, replaces = false;
    for (size_t i = 0; i < functions->count; i++) {
        const Function *other = &functions->items[i];
        has_insert |= other->source == function->source && is_twin(other, insert);
        replaces |=
            other->source == insert->source && strcmp(other->name.text, function->name.text) == 0;
    }
    return has_insert && replaces;
}

/* Beside db_insert, a plain `find` or `delete` is some inner function of the tree. */
static void choose_role(const Functions *functions, Role role, Api *api)
{
    const Function *insert = api->roles[ROLE_INSERT];
    for (const char *names = candidates[role].names; *names && !api->roles[role];) {
        bpt_word name = take_word(&names);
        if (starts_with(insert->name.text, "db_") && is_among(name.text, "find delete erase"))
            continue;
        const Function *best = choose(functions, role, name.text, api->has_tables);
        api->roles[role] = best && !is_from_a_copy(functions, best, insert) ? best : NULL;
    }
}

/* Says so if the name is there, and only its parameters are not the course's. */
static bpt_status report_missing(const Functions *functions, Role role, bpt_error *error)
{
    for (size_t i = 0; i < functions->count; i++) {
        const Function *function = &functions->items[i];
        if (!is_among(function->name.text, candidates[role].names))
            continue;
        char list[400] = "";
        for (size_t at = 0; at < function->count; at++)
            bpt_append(list, sizeof list, "%s%s", at ? ", " : "",
                       function->parameters[at].spelling.text);
        return bpt_fail(error, BPT_INVALID, "%s(%s) does not have the parameters of any year's API",
                        function->name.text, list);
    }
    const char *names = candidates[role].names;
    bpt_word first = take_word(&names);
    return bpt_fail(error, BPT_NOT_FOUND, "%s or %s", first.text, take_word(&names).text);
}

bpt_status choose_api(const Functions *functions, Api *api, bpt_error *error)
{
    *api = (Api){.has_tables = false};
    choose_insert(functions, api);
    if (!api->roles[ROLE_INSERT]) {
        bool opens = choose(functions, ROLE_OPEN, "open_table", false) ||
                     choose(functions, ROLE_OPEN, "open_db", false);
        return report_missing(functions, opens ? ROLE_INSERT : ROLE_OPEN, error);
    }
    for (Role role = 0; role < ROLE_COUNT; role++) {
        choose_role(functions, role, api);
        if (!api->roles[role] && role <= ROLE_FIND)
            return report_missing(functions, role, error);
    }
    const Function *insert = api->roles[ROLE_INSERT];
    size_t size_at = 2 + (size_t)api->has_tables;
    api->has_sizes =
        insert->count > size_at && !strstr(insert->parameters[size_at].name.text, "trx");
    api->delete_is_stub = api->roles[ROLE_DELETE] && api->roles[ROLE_DELETE]->is_stub;
    if (api->delete_is_stub)
        api->roles[ROLE_DELETE] = NULL;
    if (api->roles[ROLE_REORGANIZE] && api->roles[ROLE_REORGANIZE]->is_stub)
        api->roles[ROLE_REORGANIZE] = NULL;
    return BPT_OK;
}

uint32_t abilities_of(const Api *api)
{
    bool wants_sizes = api->has_sizes &&
                       starts_with(shape_of(api->roles[ROLE_FIND]).text + api->has_tables, "ntn");
    return (wants_sizes ? WANTS_SIZES : 0) | CAN_TAKE_BLANKS | CAN_ACKNOWLEDGE |
           (api->roles[ROLE_DELETE] ? CAN_DELETE : 0) | (api->roles[ROLE_SCAN] ? CAN_SCAN : 0) |
           (api->has_tables ? CAN_OPEN_TWO : 0) |
           (api->roles[ROLE_REORGANIZE] ? CAN_REORGANIZE : 0);
}
