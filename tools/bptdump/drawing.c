/* --draw */
#include "bptdump/bptdump.h"
#include "diagram/diagram.h"

#include <sys/ioctl.h>
#include <unistd.h>

enum {
    WIDTH_OF_A_FILE = 100
};

static int32_t width_to_fill(const DumpSettings *settings)
{
    struct winsize window;
    if (settings->width)
        return (int32_t)settings->width;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) != 0 || window.ws_col == 0)
        return WIDTH_OF_A_FILE;
    return (int32_t)bpt_max(window.ws_col, DIAGRAM_MIN_WIDTH);
}

static void print_glyph(uint16_t glyph)
{
    if (glyph < 0x80)
        putchar(glyph);
    else /* the lines and arrows all take three bytes */
        printf("%c%c%c", 0xe0 | glyph >> 12, 0x80 | (glyph >> 6 & 0x3f), 0x80 | (glyph & 0x3f));
}

static void print_diagram(const Diagram *diagram)
{
    static const CliColour colours[] = {[INK_WARNING] = CLI_YELLOW, [INK_ERROR] = CLI_RED};
    for (int32_t y = 0; y < diagram->height; y++) {
        const DiagramCell *row = diagram_cell(diagram, 0, y);
        int32_t end = diagram->width;
        CliColour colour = CLI_PLAIN;
        while (end > 0 && row[end - 1].glyph == ' ')
            end--;
        for (int32_t x = 0; x < end; x++) {
            if (colours[row[x].ink] != colour)
                printf("%s%s", cli_colour(CLI_PLAIN), cli_colour(colour = colours[row[x].ink]));
            print_glyph(row[x].glyph);
        }
        printf("%s\n", colour ? cli_colour(CLI_PLAIN) : "");
    }
}

static KeyMark mark_key(const void *context, const bpt_visit *visit, uint32_t index)
{
    const bpt_report *report = context;
    return key_is_faulty(report, report->findings.items, report->findings.count, visit, index)
               ? KEY_FAULTY
               : KEY_PLAIN;
}

int32_t dump_drawing(Dump *dump)
{
    const DumpSettings *settings = dump->settings;
    const bpt_report *report = &dump->report;
    Diagram diagram = {0};
    DiagramOptions options = {&dump->image,
                              width_to_fill(settings),
                              INT32_MAX,
                              (uint32_t)bpt_min(settings->levels, BPT_MAX_HEIGHT + 1),
                              cli_locale_is_utf8(),
                              .report = report,
                              .parent_map = &dump->notes.parent_map,
                              .key_mark = mark_key,
                              .context = report};
    options.selected = settings->around ? &options.centre : NULL;
    if (settings->around &&
        !route_to_page(&dump->image, options.parent_map, settings->around, &options.centre)) {
        cli_message("page %" PRIu64 " is not in the tree; --map says what each page is",
                    settings->around);
        return EXIT_FAILED;
    }
    diagram_draw(&diagram, &options);
    print_diagram(&diagram);
    diagram_free(&diagram);
    if (report->errors == 0)
        return EXIT_FINE;
    printf(" the file has %s (! here, : further down): %s\n",
           bpt_word_plural(report->errors, "error", "errors").text,
           cli_command("bptfsck", dump->image.file.path).text);
    return EXIT_FAULTS;
}
