/* What each command of bptsh does and answers. */
#include "bptsh/bptsh.h"
#include "detect/deletions.h"

typedef struct {
    const char *name, *arguments, *help;
    bpt_command_kind kind;
    bpt_status (*run)(Shell *shell, const bpt_command *command, bpt_error *error);
    bool needs_table;
} Command;

bpt_status shell_open(Shell *shell, const char *path, bpt_error *error)
{
    const bpt_table_options *options = &shell->options;
    bpt_table *old = shell->table;
    shell->table = NULL;
    BPT_TRY(bpt_table_close(old, error));
    BPT_TRY(cli_guard_output(CLI_UPDATES, "the table", path, error));
    if (shell->relation && !options->read_only && !bpt_path_exists(path))
        BPT_TRY(bpt_load(path, &(bpt_input){BPT_INPUT_RELATION, shell->relation, .count = 0},
                         &(bpt_load_options){options->format, .orders = options->orders,
                                             .index = options->index},
                         NULL, error));
    return bpt_table_open(&shell->table, path, options, error);
}

static bpt_status run_open(Shell *shell, const bpt_command *command, bpt_error *error)
{
    bpt_bytes name = command->arguments;
    if (name.size == 0)
        return bpt_fail(error, BPT_BAD_INPUT, "open needs a file name");
    char *path = cli_need(strndup((const char *)name.data, name.size));
    bpt_status status = shell_open(shell, path, error);
    free(path);
    return status;
}

static void print_record(const Shell *shell, bpt_key key, bpt_bytes value)
{
    char text[BPT_MAX_RECORD_TEXT];
    size_t length = bpt_record_print(
        text, &(bpt_record_style){.format = bpt_table_format(shell->table)}, key, value);
    int32_t key_length = (int32_t)((const char *)memchr(text, '\t', length) - text);
    if (shell->grader)
        printf("Key: %.*s, Value: %.*s", key_length, text, (int32_t)length - key_length - 1,
               text + key_length + 1);
    else
        fwrite(text, 1, length, stdout);
}

static bpt_status find(const Shell *shell, bpt_key key, bpt_error *error)
{
    bpt_bytes value;
    bpt_status status = bpt_find(shell->table, key, &value, error);
    if (status == BPT_OK)
        print_record(shell, key, value);
    else if (status == BPT_NOT_FOUND && shell->grader)
        puts("Not Exists");
    else if (status == BPT_NOT_FOUND)
        printf("%s\tNOTFOUND\n", bpt_key_word(bpt_table_format(shell->table)->key_type, key).text);
    return status == BPT_NOT_FOUND ? BPT_OK : status;
}

static bpt_status run_operation(Shell *shell, const bpt_command *command, bpt_error *error)
{
    bpt_op op = command->op;
    if (op.kind == BPT_OP_FIND)
        return find(shell, op.key, error);
    bpt_status status = op.kind == BPT_OP_INSERT ? bpt_insert(shell->table, op.key, op.value, error)
                                                 : bpt_delete(shell->table, op.key, error);
    if (status != BPT_DUPLICATE && status != BPT_NOT_FOUND)
        return status;
    if (shell->chatty)
        cli_message("%s; nothing changed", error->message);
    return BPT_OK;
}

/* One of ">5", ">= 5", "<10", "<= 10", or a bare key, which is the low bound and then the high. */
static bpt_status parse_bound(const bpt_format *format, bpt_bytes *rest, bpt_range *range,
                              bpt_error *error)
{
    bool has_sign = rest->data[0] == '<' || rest->data[0] == '>';
    bool closed = !has_sign || (rest->size > 1 && rest->data[1] == '=');
    bpt_bound *bound = (has_sign ? rest->data[0] == '>' : range->low.kind == BPT_UNBOUNDED)
                           ? &range->low
                           : &range->high;
    size_t sign_length = has_sign ? 1U + closed : 0;
    if (bound->kind != BPT_UNBOUNDED)
        return bpt_fail(error, BPT_BAD_INPUT, "scan takes one low and one high bound");
    *rest = (bpt_bytes){rest->data + sign_length, rest->size - sign_length};
    bound->kind = closed ? BPT_CLOSED : BPT_OPEN;
    return bpt_parse_key_word(format, bpt_take_word(rest), &bound->key, error);
}

static bpt_status run_scan(Shell *shell, const bpt_command *command, bpt_error *error)
{
    bpt_range range = {0};
    bpt_cursor *cursor = NULL;
    bpt_key key;
    bpt_bytes value;
    bpt_bytes rest = command->arguments;
    while (rest.size > 0)
        BPT_TRY(parse_bound(bpt_table_format(shell->table), &rest, &range, error));
    bpt_status status = bpt_cursor_open(&cursor, shell->table, &range, error);
    while (status == BPT_OK && !ferror(stdout) &&
           (status = bpt_cursor_next(cursor, &key, &value, error)) == BPT_OK)
        print_record(shell, key, value);
    bpt_cursor_close(cursor);
    return status == BPT_END ? BPT_OK : status;
}

static bpt_status run_tree(Shell *shell, const bpt_command *command, bpt_error *error)
{
    uint64_t levels = UINT64_MAX;
    bpt_bytes rest = command->arguments;
    if (rest.size > 0 &&
        (!bpt_parse_u64(bpt_word_bytes(bpt_take_word(&rest), 30).text, &levels) || rest.size > 0))
        return bpt_fail(error, BPT_BAD_INPUT, "tree takes a number of levels, or nothing");
    shell->status |= show_tree(bpt_table_image(shell->table), levels);
    return BPT_OK;
}

static bpt_status run_check(Shell *shell, const bpt_command *command, bpt_error *error)
{
    bpt_image *image = bpt_table_image(shell->table);
    bpt_report report;
    (void)command;
    bpt_status status =
        bpt_check(image, &(bpt_check_options){.keep = 1, .own_journal = true}, &report, error);
    if (status == BPT_OK) {
        show_headline(stdout, image, &report);
        show_findings(stdout, "", &report, NULL);
        puts(bpt_report_verdict(&report));
        shell->status |= report.errors ? EXIT_FAULTS : EXIT_FINE;
    }
    bpt_report_free(&report);
    return status;
}

/* The file is built again from its live records, and replaces the old one in one step. */
static bpt_status run_reorganize(Shell *shell, const bpt_command *command, bpt_error *error)
{
    bpt_table_options options = shell->options;
    bpt_image *image = bpt_table_image(shell->table);
    (void)command;
    if (options.read_only)
        return bpt_fail(error, BPT_INVALID, "%s is open for reading only", image->file.path);
    bpt_weigh_deletions(image);
    BPT_TRY(bpt_require_known_deletions(image, error));
    bpt_format format = image->format;
    char *path = cli_need(strdup(image->file.path));
    bpt_load_options building = {&format, BPT_EXISTING_APPEND, .orders = options.orders,
                                 .no_sync = !options.sync};
    bpt_status status = bpt_table_close(shell->table, error);
    if (status == BPT_OK)
        status = bpt_load(path, NULL, &building, NULL, error);
    shell->format = format;
    options.format = &shell->format;
    bpt_status opened = bpt_table_open(&shell->table, path, &options, status ? NULL : error);
    free(path);
    return status ? status : opened;
}

static bpt_status run_quit(Shell *shell, const bpt_command *command, bpt_error *error)
{
    (void)command, (void)error;
    shell->finished = true;
    return BPT_OK;
}

static bpt_status run_help(Shell *shell, const bpt_command *command, bpt_error *error);

static const Command commands[] = {
    {"insert", "KEY VALUE", "add a record; in an index, KEY PAGE SLOT", BPT_COMMAND_OPERATION,
     run_operation, true},
    {"find", "KEY", "print a record", BPT_COMMAND_OPERATION, run_operation, true},
    {"delete", "KEY", "remove a record", BPT_COMMAND_OPERATION, run_operation, true},
    {"scan", "[LOW [HIGH]]", "print records in order; also as in scan >5 <=10", BPT_COMMAND_SCAN,
     run_scan, true},
    {"tree", "[LEVELS]", "print the tree", BPT_COMMAND_TREE, run_tree, true},
    {"check", "", "check the file, as bptfsck does", BPT_COMMAND_CHECK, run_check, true},
    {"reorganize", "", "build the tree again, without deleted records", BPT_COMMAND_REORGANIZE,
     run_reorganize, true},
    {"open", "FILE", "open a table, or create it", BPT_COMMAND_OPEN, run_open, false},
    {"help", "", "print this", BPT_COMMAND_HELP, run_help, false},
    {"quit", "", "close the table and leave", BPT_COMMAND_QUIT, run_quit, false},
};

static bpt_status run_help(Shell *shell, const bpt_command *command, bpt_error *error)
{
    (void)shell, (void)command, (void)error;
    for (size_t i = 0; i < BPT_COUNT(commands); i++)
        printf("%c, %-20s%s\n", commands[i].name[0],
               bpt_wordf("%s %s", commands[i].name, commands[i].arguments).text, commands[i].help);
    return BPT_OK;
}

bpt_status shell_execute(Shell *shell, const bpt_command *command, bpt_error *error)
{
    for (const Command *known = commands; known < commands + BPT_COUNT(commands); known++) {
        if (known->kind != command->kind)
            continue;
        if (known->needs_table && !shell->table)
            return bpt_fail(error, BPT_BAD_INPUT, "no table is open; start with open FILE");
        return known->run(shell, command, error);
    }
    return BPT_OK; /* a comment or a blank line */
}
