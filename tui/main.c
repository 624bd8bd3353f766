#include "base/notice.h"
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
static const char *first_page, *first_key;

static const CliOption options[] = {
    {CLI_HEADING, .help = "Options"},
    {CLI_FLAG, "watch", NULL, &app.watching, "reload when the file changes, and mark the changes",
     'w'},
    {CLI_TEXT, "page", "N", &first_page, "start at this page", 'p'},
    {CLI_TEXT, "key", "KEY", &first_key, "start with a search for this key"},
    {CLI_FORMAT, "format", "F", &format, "read FILE as F instead of detecting it"},
};

static const CliTool tool = {
    "bptview",
    "bptview [OPTION]... FILE",
    "Browse a B+ tree file page by page and see what is wrong. It never writes.\n"
    "Inside, ? lists the keys, n goes to the next finding and q quits.",
    "  bptview team3.db            browse\n"
    "  bptview --page 17 team3.db  start where bptfsck points\n"
    "  bptview --watch t.db        see your program's splits as they happen\n",
    options,
    BPT_COUNT(options),
};

static void show_notice(const char *text)
{
    app_say(&app, "%s", text);
}

static void browse(bpt_cancel cancel)
{
    Canvas canvas = {0};
    if (first_page)
        search_page(&app, first_page);
    if (first_key)
        search_key(&app, first_key);
    for (bool stale = true; !app.quits && !*cancel;) {
        if (stale) {
            terminal_reset_canvas(&canvas);
            draw_screen(&canvas, &app);
            terminal_show(&canvas);
        }
        stale =
            terminal_handle_input(&app, &canvas, app.surveyor.survey ? BUSY_WAIT_MS : IDLE_WAIT_MS);
        stale |= app_tick(&app, false);
    }
    free(canvas.cells);
}

int main(int argc, char **argv)
{
    CliOperands files = cli_start(&tool, argc, argv);
    const char *type = getenv("TERM");
    bpt_error error;
    if (files.count != 1)
        cli_usage_error("name one file");
    cli_forbid("page", "key");
    if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO) || !type || strcmp(type, "dumb") == 0) {
        cli_pass_on_format(&format);
        cli_message("this needs a terminal; bptdump shows the same as text: %s",
                    cli_command("bptdump --tree", files.items[0]).text);
        return EXIT_FAILED;
    }
    setlocale(LC_CTYPE, "");
    app.path = files.items[0];
    app.format = cli_format(&format);
    bpt_cancel cancel = cli_catch_signals();
    bpt_listen_for_notices(show_notice);
    if (app_open(&app, &error) != BPT_OK)
        return cli_fail(&error);
    bool opened = terminal_open();
    if (opened)
        browse(cancel);
    terminal_close();
    app_close(&app);
    if (!opened)
        cli_message("the terminal type \"%s\" is unknown; try TERM=xterm, or use bptdump", type);
    return opened ? EXIT_FINE : EXIT_FAILED;
}
