/* Keeping track of the tables that a log names. */
#include "text/tables.h"

#include <inttypes.h>

/* The end of a long path is what tells it from others. */
static bpt_word table_name(bpt_bytes path)
{
    const size_t kept = sizeof(bpt_word) - 1;
    while (path.size > 2 && path.data[0] == '.' && path.data[1] == '/')
        path = bpt_bytes_from(path, 2);
    path = bpt_bytes_from(path, path.size - bpt_min(path.size, kept));
    return bpt_wordf("%.*s", (int32_t)path.size, (const char *)path.data);
}

static const char *last_part(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

void bpt_tables_open(bpt_tables *tables, const bpt_notes *notes, bpt_bytes name)
{
    const char *chosen = notes->options->table;
    if (name.size == 0)
        return;
    tables->current = table_name(name);
    tables->open_line = bpt_lines_number(notes->lines);
    tables->moved = true;
    tables->is_other =
        chosen && strcmp(table_name(bpt_bytes_of(chosen)).text, tables->current.text) != 0;
    tables->met_chosen |= chosen && !tables->is_other;
}

/*
 * The log began on the table that its program was started with, whose name it does not give. The
 * first open may be of that table again, if the user or the file's own name says so.
 */
static bpt_status follow_unnamed(bpt_tables *tables, bpt_notes *notes, bpt_error *error)
{
    const bpt_text_options *options = notes->options;
    const char *path = options->table_path, *name = tables->current.text;
    tables->unnamed_line = 0;
    if (options->table ? tables->is_other : !path || strcmp(last_part(path), last_part(name)) != 0)
        return bpt_fail(
            error, BPT_BAD_INPUT,
            "this opens %s, which may be a second table, since operations come before it; start "
            "the log with an open that names their table%s",
            name, bpt_advice(options, "table", ", or if it is that one, name it with --table", ""));
    bpt_note(notes, BPT_NOTE_SAME_TABLE, tables->open_line,
             "took the operations before this open to be for %s too; if they are not, start the "
             "log with an open that names their table",
             name);
    return BPT_OK;
}

static bpt_status stay_on_one_table(bpt_tables *tables, bpt_notes *notes, bpt_error *error)
{
    const bpt_text_options *options = notes->options;
    bpt_word *used = options->opened ? options->opened : &tables->used;
    if (*used->text && strcmp(used->text, tables->current.text) != 0)
        return bpt_fail(error, BPT_BAD_INPUT, "this opens a second table, %s, after %s; %s",
                        tables->current.text, used->text,
                        bpt_advice(options, "table", "choose one of them with --table NAME",
                                   "give each table a log of its own"));
    if (tables->unnamed_line && (options->table || !*used->text))
        BPT_TRY(follow_unnamed(tables, notes, error));
    *used = tables->current;
    return BPT_OK;
}

static bpt_status route_by_id(bpt_tables *tables, const bpt_text_options *options,
                              bpt_command *command, bpt_error *error)
{
    int64_t id = 0;
    bpt_bytes word = bpt_take_word(&command->arguments);
    if (!bpt_is_whole_number(word, &id) || command->arguments.size == 0)
        return bpt_fail(error, BPT_BAD_INPUT, "the operation needs a table id and then a key");
    tables->met_chosen |= id == options->table_id;
    if (id != options->table_id)
        command->kind = BPT_COMMAND_NOTHING;
    return BPT_OK;
}

bpt_status bpt_tables_route(bpt_tables *tables, bpt_notes *notes, bpt_command *command,
                            uint64_t *line, bpt_error *error)
{
    const bpt_text_options *options = notes->options;
    bpt_status status = BPT_OK;
    if (options->table_ids == BPT_IDS_PRESENT)
        status = route_by_id(tables, options, command, error);
    else if (!tables->open_line && !tables->unnamed_line)
        tables->unnamed_line = bpt_lines_number(notes->lines);
    else if (tables->is_other && !tables->unnamed_line)
        command->kind = BPT_COMMAND_NOTHING;
    else if (tables->moved && (status = stay_on_one_table(tables, notes, error)) != BPT_OK)
        *line = tables->open_line;
    tables->moved = false;
    tables->has_operations = true;
    return status;
}

/*
 * "i 1 10 a" is a sound insert of the key 1, so no one line tells. A log has ids if every operation
 * starts with two numbers, and an insert repeats the first with another second.
 */
void bpt_tables_weigh_ids(bpt_tables *tables, const bpt_notes *notes, const bpt_command *command)
{
    bpt_bytes rest = command->arguments;
    bool inserts = command->op.kind == BPT_OP_INSERT;
    int64_t id = 0, key = 0;
    tables->ids_disproved = tables->ids_disproved || notes->options->table_ids != BPT_IDS_AUTO ||
                            !bpt_is_whole_number(bpt_take_word(&rest), &id) || id < 0 ||
                            !bpt_is_whole_number(bpt_take_word(&rest), &key) ||
                            (inserts && rest.size == 0);
    if (tables->ids_disproved)
        return;
    uint64_t line = bpt_lines_number(notes->lines);
    bpt_id_use *last = &tables->uses[id % BPT_ID_USES];
    tables->largest_id = id > tables->largest_id ? id : tables->largest_id;
    if (!tables->first.line)
        tables->first = (bpt_id_use){line, id, key};
    if (!inserts)
        return;
    if (!tables->repeat.line && last->line > tables->forgotten && last->id == id &&
        last->key != key)
        tables->repeat = (bpt_id_use){line, id, key};
    *last = (bpt_id_use){line, id, key};
}

bpt_word bpt_table_id_advice(const bpt_text_options *options)
{
    return bpt_wordf("if the first number is a table id, %s",
                     bpt_advice(options, "table-id", "choose the table with --table-id N",
                                "take the ids out of the log"));
}

/* A mistyped name or id would otherwise pass for a log that leaves an empty table. */
static bpt_status require_chosen(const bpt_tables *tables, const bpt_notes *notes, bpt_error *error)
{
    const bpt_text_options *options = notes->options;
    bool by_id = options->table_ids == BPT_IDS_PRESENT;
    if (!by_id && !options->table)
        return BPT_OK;
    if (tables->unnamed_line) {
        bpt_fail(error, BPT_BAD_INPUT,
                 "no open comes before this operation, so it may or may not be for %s",
                 options->table);
        return bpt_lines_blame(notes->lines, tables->unnamed_line, BPT_BAD_INPUT, error);
    }
    bpt_word chosen =
        by_id ? bpt_wordf("%" PRId64, options->table_id) : table_name(bpt_bytes_of(options->table));
    if (tables->met_chosen && options->opened)
        *options->opened = chosen;
    if (tables->met_chosen || !tables->has_operations || options->more_follows ||
        (options->opened && *options->opened->text))
        return BPT_OK;
    bpt_fail(error, BPT_BAD_INPUT, "the log ends without one operation for table %s", chosen.text);
    return bpt_lines_blame(notes->lines, 0, BPT_BAD_INPUT, error);
}

bpt_status bpt_tables_finish(const bpt_tables *tables, bpt_notes *notes, bpt_error *error)
{
    const bpt_text_options *options = notes->options;
    const char *if_key =
        bpt_advice(options, "table-id", "; if it is the key, use --table-id none", "");
    BPT_TRY(require_chosen(tables, notes, error));
    if (tables->ids_disproved || !tables->first.line)
        return BPT_OK;
    if (tables->repeat.line && tables->largest_id <= BPT_COURSE_TABLES) {
        bpt_fail(error, BPT_BAD_INPUT,
                 "%" PRId64 " comes again, and every operation starts with two numbers; %s%s",
                 tables->repeat.id, bpt_table_id_advice(options).text, if_key);
        return bpt_lines_blame(notes->lines, tables->repeat.line, BPT_BAD_INPUT, error);
    }
    if (tables->repeat.line || tables->largest_id < BPT_ID_USES)
        bpt_note(notes, BPT_NOTE_TABLE_IDS, tables->first.line,
                 "took %" PRId64 " for the key, but every operation starts with two numbers; %s%s",
                 tables->first.id, bpt_table_id_advice(options).text, if_key);
    return BPT_OK;
}
