/* bptview's options and start. */
#include "base/base.h"
#include "common/text_input.h"
#include "draw/draw.h"
#include "terminal.h"

#include <locale.h>
#include <unistd.h>

enum {
    BUSY_WAIT_MS = 15,
    IDLE_WAIT_MS = 150
};

static App app;
static CliFormat format;
static const char *first_page, *first_key, *first_step, *table_id;
static ReplaySettings replay = {.timeout = 5};
static uint64_t leaf_order, internal_order;
static uint32_t merge_policy;
static pthread_t main_thread;

static const CliOption options[] = {
    {CLI_HEADING, .help = "Options"},
    {CLI_FLAG, "watch", NULL, &app.watching, "reload when the file changes, and mark the changes",
     'w'},
    {CLI_TEXT, "page", "N", &first_page, "start at this page", 'p'},
    {CLI_TEXT, "key", "KEY", &first_key, "start with a search for this key"},
    {CLI_FORMAT, "format", "F", &format, "read FILE as F instead of detecting it"},
    {CLI_HEADING, .help = "Replay, on a private copy of FILE or on an empty table"},
    {CLI_TEXT, "ops", "LOG", &replay.log, "step through this log with . and ,"},
    {CLI_TEXT, "engine", "ENGINE", &replay.engine,
     "with your project's folder, program or command"},
    {CLI_TEXT, "step", "N", &first_step, "start after operation N; or end, or finding"},
    {CLI_TEXT, "wrapper", "COMMAND", &replay.wrapper, "put it before every build and run"},
    {CLI_NUMBER, "timeout", "SECONDS", &replay.timeout,
     "for an ENGINE without progress (default 5)", .min = 1, .max = 86400},
    {CLI_TEXT, "encoding", "NAME", &replay.text.encoding,
     "LOG's encoding, such as CP949, or bytes"},
    CLI_TABLE_OPTION(&replay.text.table),
    CLI_TABLE_ID_OPTION(&table_id),
    {CLI_HEADING, .help = "The reference engine in a replay"},
    {CLI_NUMBER, "leaf-order", "N", &leaf_order, "at most N records in a leaf", .min = 2,
     .max = BPT_MAX_ENTRIES},
    {CLI_NUMBER, "internal-order", "N", &internal_order, "at most N keys in an internal page",
     .min = 2, .max = BPT_MAX_ENTRIES},
    {CLI_CHOICE, "merge-policy", "eager|delayed", &merge_policy,
     "the default is delayed in fixed tables, else eager", .min = BPT_MERGE_EAGER},
};

static const CliTool tool = {
    "bptview",
    "bptview [OPTION]... FILE\n"
    "       bptview --ops LOG [--engine ENGINE] [OPTION]... [FILE]",
    "Draw a B+ tree file, browse its pages, and replay a log. It never writes to FILE.\n"
    "Inside, ? lists the keys, n goes to the next finding and q quits.",
    "  bptview team3.db                         browse\n"
    "  bptview --page 17 team3.db               start where bptfsck points\n"
    "  bptview --watch t.db                     see your program's splits as they happen\n"
    "  bptview --ops a.log --leaf-order 3       see how a small tree should grow\n"
    "  bptview --ops a.log --engine project/    see where your engine goes wrong\n",
    options,
    BPT_COUNT(options),
};

static void show_notice(const char *text)
{
    if (pthread_equal(pthread_self(), main_thread))
        app_say(&app, "%s", text);
}

static void go_to_start(void)
{
    if (first_page)
        search_page(&app, first_page);
    if (first_key)
        search_key(&app, first_key);
    if (first_step && strcmp(first_step, "finding") == 0)
        replay_request(&app, SEEK_FINDING, 0);
    else if (first_step)
        replay_go_to(&app, first_step);
}

static int32_t time_to_wait(void)
{
    if (replay_is_busy(&app))
        return app.player.busy ? BUSY_WAIT_MS : 0;
    return app.background.check ? BUSY_WAIT_MS : IDLE_WAIT_MS;
}

static void browse(bpt_cancel cancel)
{
    Canvas canvas = {0};
    go_to_start();
    for (bool stale = true; !app.quits && !*cancel;) {
        if (stale) {
            terminal_reset_canvas(&canvas);
            draw_screen(&canvas, &app);
            terminal_show(&canvas, app.needs_repainting);
            app.needs_repainting = false;
        }
        stale = terminal_handle_input(&app, &canvas, time_to_wait());
        stale |= app_tick(&app, false);
    }
    free(canvas.cells);
}

static void check_usage(CliOperands files)
{
    uint64_t step = 0;
    if (replay.log ? files.count > 1 : files.count != 1)
        cli_usage_error(replay.log ? "name at most one table to start from" : "name one file");
    cli_forbid("page", "key");
    cli_forbid("step", "page key");
    cli_forbid("ops", "watch");
    cli_require("engine step encoding table table-id leaf-order internal-order merge-policy",
                "ops");
    cli_require("timeout", "engine");
    cli_require("wrapper", "engine");
    cli_forbid("engine", "leaf-order internal-order merge-policy");
    if (replay.log && strcmp(replay.log, "-") == 0)
        cli_usage_error("the keys come from standard input, so save the log to a file first");
    if (first_step && strcmp(first_step, "end") != 0 && strcmp(first_step, "finding") != 0 &&
        !bpt_parse_u64(first_step, &step))
        cli_usage_error("--step takes a number, end or finding, not \"%s\"", first_step);
}

static bpt_status open_app(const char *path, bpt_error *error)
{
    bpt_text_options text = cli_text_options(&tool, table_id, false);
    app.path = replay.log ? replay.log : path;
    app.format = cli_format(&format);
    if (!replay.log)
        return app_open(&app, error);
    text.encoding = replay.text.encoding;
    text.table = replay.text.table;
    text.table_path = path;
    replay.text = text;
    replay.start = path;
    replay.table = (bpt_table_options){app.format, .merge = (bpt_merge_policy)merge_policy,
                                       .orders = {(uint32_t)leaf_order, (uint32_t)internal_order}};
    return replay_open(&app, &replay, error);
}

static int32_t refuse_without_terminal(const char *path)
{
    cli_pass_on_format(&format);
    if (replay.log)
        cli_message("this needs a terminal; %s tells the same as text",
                    replay.engine ? "bptcross --blame" : "bptsh --trace");
    else
        cli_message("this needs a terminal; bptdump shows the same as text: %s",
                    cli_command("bptdump --tree", path).text);
    cli_hint_at_blame(path);
    return EXIT_FAILED;
}

int main(int argc, char **argv)
{
    CliOperands files = cli_start(&tool, argc, argv);
    const char *type = getenv("TERM"), *path = files.count ? files.items[0] : NULL;
    bpt_error error;
    check_usage(files);
    if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO) || !type || strcmp(type, "dumb") == 0)
        return refuse_without_terminal(path);
    setlocale(LC_CTYPE, "");
    bpt_cancel cancel = cli_catch_signals();
    main_thread = pthread_self();
    bpt_listen_for_notices(show_notice);
    if (open_app(path, &error) != BPT_OK)
        app.failure = error;
    else if (terminal_open())
        browse(cancel);
    else
        bpt_fail(&app.failure, BPT_INVALID,
                 "the terminal type \"%s\" is unknown; try TERM=xterm, or use bptdump", type);
    terminal_close();
    if (app.failure.status != BPT_OK && *app.failure.message)
        cli_fail(&app.failure);
    if (app.failure.status != BPT_OK)
        cli_hint_at_blame(path);
    app_close(&app);
    return app.failure.status == BPT_OK ? EXIT_FINE : EXIT_FAILED;
}
