/* The only code that uses ncurses. */
#include "terminal.h"

#include "model/input.h"

#include <curses.h>
#include <langinfo.h>
#include <poll.h>
#include <unistd.h>

enum {
    WHEEL_ROWS = 3,
    ESCAPE_DELAY_MS = 30,
    REDRAW_KEY = 'L' - '@',
    DEFAULT_COLOUR = -1
};

static const struct {
    int16_t colour;
    attr_t with_colour, without;
} looks[STYLE_COUNT] = {
    [STYLE_PLAIN] = {DEFAULT_COLOUR, A_NORMAL, A_NORMAL},
    [STYLE_DIM] = {DEFAULT_COLOUR, A_DIM, A_DIM},
    [STYLE_BOLD] = {DEFAULT_COLOUR, A_BOLD, A_BOLD},
    [STYLE_BAR] = {DEFAULT_COLOUR, A_REVERSE, A_REVERSE},
    [STYLE_ERROR] = {COLOR_RED, A_BOLD, A_BOLD},
    [STYLE_WARNING] = {COLOR_YELLOW, A_NORMAL, A_NORMAL},
    [STYLE_CHANGED] = {COLOR_MAGENTA, A_BOLD, A_BOLD},
    [STYLE_NUMBER] = {COLOR_MAGENTA, A_NORMAL, A_NORMAL},
    [STYLE_POINTER] = {COLOR_CYAN, A_NORMAL, A_NORMAL},
    [STYLE_KEY] = {DEFAULT_COLOUR, A_BOLD, A_NORMAL},
    [STYLE_SLOT] = {COLOR_BLUE, A_BOLD, A_NORMAL},
    [STYLE_VALUE] = {COLOR_GREEN, A_NORMAL, A_NORMAL},
};

static SCREEN *screen;
static bool colours;

void terminal_close(void)
{
    if (!screen)
        return;
    endwin();
    delscreen(screen);
    screen = NULL;
}

static void restore_and_die(int number)
{
    endwin(); /* NOLINT(bugprone-signal-handler,cert-sig30-c): the process is lost; the terminal
                 need not be */
    raise(number);
}

static void start_colours(void)
{
    const char *no_colour = getenv("NO_COLOR");
    colours = !(no_colour && *no_colour) && has_colors() && start_color() == OK &&
              use_default_colors() == OK;
    for (int16_t style = 1; colours && style < STYLE_COUNT; style++)
        init_pair(style, looks[style].colour, DEFAULT_COLOUR);
}

bool terminal_open(void)
{
    static const int32_t fatal[] = {SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGILL};
    screen = newterm(NULL, stdout, stdin);
    if (!screen)
        return false;
    atexit(terminal_close);
    for (size_t i = 0; i < BPT_COUNT(fatal); i++)
        sigaction(fatal[i],
                  &(struct sigaction){.sa_handler = restore_and_die, .sa_flags = (int)SA_RESETHAND},
                  NULL);
    cbreak();
    noecho();
    curs_set(0);
    keypad(stdscr, TRUE);
    set_escdelay(ESCAPE_DELAY_MS);
    mouseinterval(0);
    /* Asking for clicks would let ncurses swallow the press of a quick one. */
    mousemask(ALL_MOUSE_EVENTS &
                  ~(BUTTON1_CLICKED | BUTTON1_DOUBLE_CLICKED | BUTTON1_TRIPLE_CLICKED),
              NULL);
    start_colours();
    return true;
}

void terminal_reset_canvas(Canvas *canvas)
{
    canvas->utf8 = strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
    canvas_reset(canvas, COLS, LINES);
}

static void show_cell(const Cell *cell, int32_t x, int32_t y)
{
    int16_t style = (int16_t)(cell->style % STYLE_SELECTED);
    attr_t attributes = colours ? looks[style].with_colour : looks[style].without;
    if (cell->style & STYLE_LIT)
        attributes |= A_UNDERLINE;
    if (cell->style & STYLE_SELECTED) { /* one even bar, in which only trouble keeps its colour */
        attributes = (attributes & A_UNDERLINE) | A_REVERSE;
        style = (int16_t)(style == STYLE_ERROR || style == STYLE_WARNING ? style : STYLE_PLAIN);
    }
    attr_set(attributes, (int16_t)(colours ? style : 0), NULL);
    mvaddnwstr(y, x, &cell->character, 1);
}

void terminal_show(const Canvas *canvas, bool afresh)
{
    if (afresh) {
        reset_prog_mode();
        redrawwin(stdscr);
    }
    erase();
    for (int32_t y = 0; y < canvas->height; y++)
        for (int32_t x = 0; x < canvas->width; x++)
            if (canvas_cell(canvas, x, y)->character)
                show_cell(canvas_cell(canvas, x, y), x, y);
    refresh();
}

static void handle_mouse(App *app, const Canvas *canvas, MEVENT event)
{
    const Cell *cell = canvas_cell(canvas, event.x, event.y);
    if (!cell)
        return;
    Pane pane = cell->pane < PANE_COUNT ? (Pane)cell->pane : app->pane;
    if (event.bstate & BUTTON1_PRESSED && cell->pane < PANE_COUNT)
        click(app, pane, cell->index);
    else if (event.bstate & BUTTON4_PRESSED)
        turn_wheel(app, pane, -WHEEL_ROWS);
#ifdef BUTTON5_PRESSED
    else if (event.bstate & BUTTON5_PRESSED)
        turn_wheel(app, pane, WHEEL_ROWS);
#endif
}

static int32_t translate(int32_t key)
{
    static const int32_t pairs[][2] = {
        {KEY_UP, PRESS_UP},       {KEY_DOWN, PRESS_DOWN},     {KEY_LEFT, PRESS_LEFT},
        {KEY_RIGHT, PRESS_RIGHT}, {KEY_PPAGE, PRESS_PAGE_UP}, {KEY_NPAGE, PRESS_PAGE_DOWN},
        {KEY_HOME, PRESS_HOME},   {KEY_END, PRESS_END},       {KEY_BACKSPACE, PRESS_BACKSPACE},
        {'\b', PRESS_BACKSPACE},  {KEY_ENTER, '\n'},          {KEY_BTAB, '\t'},
        {KEY_F(1), '?'},
    };
    for (size_t i = 0; i < BPT_COUNT(pairs); i++)
        if (pairs[i][0] == key)
            return pairs[i][1];
    return key <= UINT8_MAX ? key : 0;
}

bool terminal_handle_input(App *app, const Canvas *canvas, int32_t wait_ms)
{
    struct pollfd input = {STDIN_FILENO, POLLIN, 0};
    timeout(wait_ms);
    int32_t key = getch();
    if (key == ERR)
        app->quits |= poll(&input, 1, 0) > 0 && input.revents & (POLLHUP | POLLERR | POLLNVAL);
    else if (key == KEY_MOUSE) /* a tap's press and release can arrive as one key */
        for (MEVENT event; getmouse(&event) == OK;)
            handle_mouse(app, canvas, event);
    else if (key == KEY_RESIZE || key == REDRAW_KEY)
        clearok(stdscr, TRUE);
    else
        press_key(app, translate(key));
    return key != ERR;
}
