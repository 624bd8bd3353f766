/* Following a log through its opens, quits and unknown commands. */
#include "text/log.h"

#include "format/has.h"

enum {
    MAX_LINES_AFTER_QUIT = 10000 /* that say nothing; a pipe may never end */
};

static bpt_status refuse_command(const bpt_log *log, const bpt_command *command, bpt_error *error)
{
    bpt_word name = bpt_word_bytes(command->name, 30);
    if (!log->typed && command->arguments.size == 0 && bpt_is_cut_verb(command->name))
        return bpt_fail(error, BPT_BAD_INPUT,
                        "\"%s\" is only the start of an operation; the log may be cut off here",
                        name.text);
    if (!log->runs)
        return bpt_refuse_verb(command->name, BPT_BAD_INPUT, error);
    if (command->kind == BPT_COMMAND_MISUSED)
        return bpt_fail(error, BPT_BAD_INPUT, "%s does not take \"%s\"; help lists the commands",
                        name.text, bpt_word_bytes(command->arguments, 30).text);
    return bpt_fail(error, BPT_BAD_INPUT, "unknown command \"%s\"; help lists them", name.text);
}

/* Such a word is usually the program's own for quit. In mid-log it could as well empty the table.
 */
static bool may_end_the_log(const bpt_log *log, const bpt_command *command)
{
    return !log->typed && log->has_commands && command->kind == BPT_COMMAND_UNKNOWN &&
           command->arguments.size == 0 && !bpt_contains_any(command->name, BPT_DIGITS ",;") &&
           !bpt_is_cut_verb(command->name);
}

bpt_status bpt_log_begin(bpt_log *log, const bpt_format *format, bpt_bytes line,
                         bpt_command *command, bpt_error *error)
{
    uint64_t stray_line = log->stray_line;
    bpt_command_classify(command, format, line);
    if (!stray_line || command->kind <= BPT_COMMAND_COMMENT || command->kind == BPT_COMMAND_QUIT)
        return BPT_OK;
    log->stray_line = 0;
    refuse_command(log, &(bpt_command){BPT_COMMAND_UNKNOWN, bpt_bytes_of(log->stray.text)}, error);
    return bpt_lines_blame(log->notes.lines, stray_line, BPT_BAD_INPUT, error);
}

/* People repeat the value after a key. A number after a delete's key may be the real key. */
static bpt_status pass_over_surplus(bpt_log *log, const bpt_op *op, bpt_bytes surplus,
                                    bpt_error *error)
{
    bpt_note_kind kind = op->kind == BPT_OP_FIND ? BPT_NOTE_AFTER_FIND : BPT_NOTE_AFTER_DELETE;
    const bpt_text_options *options = log->notes.options;
    if (op->kind == BPT_OP_INSERT ||
        (op->kind == BPT_OP_DELETE && bpt_starts_like_number(surplus))) {
        bpt_refuse_surplus(op, surplus, error);
        if (error && options->table_ids == BPT_IDS_AUTO && bpt_starts_like_number(surplus))
            bpt_append(error->message, sizeof error->message, "; %s",
                       bpt_table_id_advice(options).text);
        return BPT_BAD_INPUT;
    }
    if (bpt_note_is_new(&log->notes, kind))
        bpt_note(&log->notes, kind, 0, "passed over \"%s\" after the key, and any more such words",
                 bpt_word_bytes(surplus, 20).text);
    return BPT_OK;
}

static bpt_status take_operation(bpt_log *log, const bpt_format *format, bpt_command *command,
                                 uint64_t *line, bpt_error *error)
{
    bpt_op *op = &command->op;
    if (!format)
        return bpt_fail(error, BPT_BAD_INPUT, "no table is open; start with open FILE");
    BPT_TRY(bpt_tables_route(&log->tables, &log->notes, command, line, error));
    if (command->kind == BPT_COMMAND_NOTHING)
        return BPT_OK;
    if (!bpt_has_record_ids(format) && !log->typed)
        bpt_tables_weigh_ids(&log->tables, &log->notes, command);
    bpt_bytes rest = command->arguments;
    BPT_TRY(bpt_take_operands(format, &rest, op, command->id, error));
    op->origin = bpt_lines_number(log->notes.lines);
    if (op->value.size && !bpt_has_record_ids(format) &&
        bpt_is_blank(op->value.data[op->value.size - 1]))
        bpt_note(&log->notes, BPT_NOTE_BLANK_END, 0,
                 "the line ends in a blank, which is part of the value here; some engines drop it, "
                 "so a table matches the log with or without such blanks");
    return rest.size ? pass_over_surplus(log, op, rest, error) : BPT_OK;
}

static bpt_status take_other_command(bpt_log *log, bpt_command *command, bpt_error *error)
{
    if (command->kind == BPT_COMMAND_HARMLESS && !log->typed) {
        bpt_note(&log->notes, BPT_NOTE_OTHER_COMMAND, 0,
                 "passed over \"%s\", and any more commands that change no record",
                 bpt_word_bytes(command->name, 20).text);
    } else if (may_end_the_log(log, command)) {
        log->stray_line = bpt_lines_number(log->notes.lines);
        log->stray = bpt_word_bytes(command->name, 30);
    } else {
        return refuse_command(log, command, error);
    }
    command->kind = BPT_COMMAND_NOTHING;
    return BPT_OK;
}

bpt_status bpt_log_take(bpt_log *log, const bpt_format *format, bpt_command *command,
                        bpt_error *error)
{
    bpt_command_kind kind = command->kind;
    bpt_status status = BPT_OK;
    uint64_t line = 0;
    if (kind == BPT_COMMAND_OPERATION)
        status = take_operation(log, format, command, &line, error);
    else if (kind > BPT_COMMAND_QUIT)
        status = take_other_command(log, command, error);
    else if (kind == BPT_COMMAND_QUIT)
        log->quit_line = bpt_lines_number(log->notes.lines);
    else if (kind == BPT_COMMAND_OPEN && log->notes.options->table_ids == BPT_IDS_PRESENT)
        command->kind = BPT_COMMAND_NOTHING; /* the ids say which table is meant */
    else if (kind == BPT_COMMAND_OPEN && !log->runs)
        bpt_tables_open(&log->tables, &log->notes, command->arguments);
    else if (kind == BPT_COMMAND_OPEN)
        log->tables.forgotten = bpt_lines_number(log->notes.lines);
    log->has_commands |= status == BPT_OK && kind > BPT_COMMAND_COMMENT;
    return status == BPT_OK || log->typed ? status
                                          : bpt_lines_blame(log->notes.lines, line, status, error);
}

/* Whoever feeds a running program may keep the pipe open until it ends, so that must not wait. */
static bpt_status look_past_quit(bpt_log *log, bpt_error *error)
{
    bpt_lines *lines = log->notes.lines;
    for (uint32_t i = 0; i < MAX_LINES_AFTER_QUIT && (!log->runs || bpt_lines_ready(lines)); i++) {
        bpt_command command = {BPT_COMMAND_UNKNOWN};
        bpt_bytes line;
        bpt_status status = bpt_lines_next(lines, &line, error);
        if (status == BPT_OK)
            bpt_command_classify(&command, NULL, line);
        else if (status != BPT_BAD_INPUT && status != BPT_LIMIT)
            return status == BPT_END ? BPT_OK : status;
        if (command.kind > BPT_COMMAND_COMMENT && command.kind != BPT_COMMAND_QUIT) {
            bpt_note(&log->notes, BPT_NOTE_AFTER_QUIT, log->quit_line,
                     "the log quits here, so line %s and those after it do not count; remove the "
                     "quit if they should",
                     bpt_word_number(bpt_lines_number(lines)).text);
            break;
        }
    }
    return BPT_OK;
}

bpt_status bpt_log_finish(bpt_log *log, bpt_error *error)
{
    if (log->stray_line)
        bpt_note(&log->notes, BPT_NOTE_LAST_WORD, log->stray_line,
                 "took the unknown last command \"%s\" for the end of the log", log->stray.text);
    if (log->quit_line && !log->typed)
        BPT_TRY(look_past_quit(log, error));
    return bpt_tables_finish(&log->tables, &log->notes, error);
}
