/* Cutting excerpts out of an engine's messages and its source. */
#include "engine/explain.h"

enum {
    MESSAGES = 5,
    WIDEST = 110
};

/* Tabs become spaces, as an escape would hide the indentation. */
static char *printable(bpt_bytes line)
{
    Text text = {0};
    for (size_t i = 0; i < line.size && text.count < 4 * WIDEST; i++)
        text_add_bytes(&text, line.data[i] == '\t' ? "    " : (const char *)&line.data[i],
                       line.data[i] == '\t' ? 4 : line.data[i] != '\0');
    bool is_long = text.count > WIDEST;
    if (is_long) {
        size_t end = WIDEST;
        while (end > WIDEST - 3 && ((uint8_t)text.items[end] & 0xc0) == 0x80)
            end--;
        text.items[end] = '\0';
    }
    char *result = formatted("%s%s", cli_safe(text_of(&text)).text, is_long ? "..." : "");
    free(text.items);
    return result;
}

/* The kind of error, the access, and the top of the first stack. */
static Strings shorten_report(const char *start)
{
    Strings lines = {0};
    bpt_bytes rest = bpt_bytes_of(start), line;
    while (lines.count < MESSAGES + 1 && take_line(&rest, &line) && line.size > 0) {
        const uint8_t *end = memmem(line.data, line.size, " on ", 4),
                      *name = memmem(line.data, line.size, " in ", 4);
        if (lines.count == 0 && end)
            line.size = (size_t)(end - line.data);
        bool is_frame = starts_with((const char *)line.data, "    #") && name;
        if (is_frame)
            line = (bpt_bytes){name + 1, line.size - (size_t)(name + 1 - line.data)};
        if (is_frame || lines.count == 0)
            CLI_PUSH(lines, printable(line));
    }
    return lines;
}

Strings last_messages(const Run *run)
{
    const char *report = strstr(text_of(&run->messages), "ERROR: AddressSanitizer");
    if (report)
        return shorten_report(report + strlen("ERROR: "));
    Strings lines = {0};
    bpt_bytes last[MESSAGES], line;
    size_t count = 0;
    for (bpt_bytes rest = bytes_of_text(&run->messages); take_line(&rest, &line);)
        if (line.size > 0 && !is_from_shell(run, line))
            last[count++ % MESSAGES] = line;
    for (size_t i = count > MESSAGES ? count - MESSAGES : 0; i < count; i++)
        CLI_PUSH(lines, printable(last[i % MESSAGES]));
    return lines;
}

Strings source_lines(const char *path, uint32_t marked, uint32_t before, uint32_t after)
{
    Strings lines = {0};
    Text text = {0};
    bpt_bytes line;
    read_text(path, &text, NULL);
    bpt_bytes rest = bytes_of_text(&text);
    for (uint32_t number = 1; number <= marked + after && take_line(&rest, &line); number++) {
        if (number + before < marked)
            continue;
        char *code = printable(line);
        CLI_PUSH(lines, formatted("%c %4u%s%s", number == marked ? '>' : ' ', number,
                                  *code ? "  " : "", code));
        free(code);
    }
    free(text.items);
    return lines;
}
