/* Commands that are printed for the user to run, so that they run as printed. */
#include "common/cli.h"

static bpt_word format_option;

/* Control bytes and other encodings can be neither shown nor copied, so printf makes them. */
static CliText spelled_by_printf(const char *prefix, const char *text)
{
    CliText word = {""};
    size_t length = strlen(text), newlines = 0;
    while (newlines < length && text[length - 1 - newlines] == '\n')
        newlines++;
    bpt_append(word.text, sizeof word.text, "\"$(printf '%s", prefix);
    for (size_t i = 0; i < length - newlines; i++) {
        uint8_t byte = (uint8_t)text[i];
        bool is_plain = byte >= ' ' && byte < 0x7f && !strchr("%\\'!", byte);
        bpt_append(word.text, sizeof word.text, is_plain ? "%c" : "\\%03o", byte);
    }
    bpt_append(word.text, sizeof word.text, "')\"");
    while (newlines-- > 0) /* $(...) would drop them */
        bpt_append(word.text, sizeof word.text, "$'\\n'");
    return word;
}

CliText cli_quoted(const char *text)
{
    const char *prefix = *text == '-' ? "./" : ""; /* or it would be taken for an option */
    CliText safe = cli_safe(text), word = {""};
    if (strcmp(safe.text, text) != 0)
        return spelled_by_printf(prefix, text);
    const char *quote = !*text || strpbrk(text, " !\"#$&'()*;<>?[\\]^`{|}~") ? "'" : "";
    bpt_append(word.text, sizeof word.text, "%s%s", quote, prefix);
    for (const char *at = text; *at; at++)
        bpt_append(word.text, sizeof word.text, "%s", *at == '\'' ? "'\\''" : (char[]){*at, '\0'});
    bpt_append(word.text, sizeof word.text, "%s", quote);
    return word;
}

void cli_pass_on_format(const CliFormat *option)
{
    const bpt_format *format = &option->format;
    if (!option->given)
        return;
    if (!(format->open & (BPT_OPEN_KEY_TYPE | BPT_OPEN_LAYOUT))) {
        format_option = bpt_wordf(" --format %s", bpt_format_name(format).text);
        return;
    }
    format_option = bpt_wordf(
        " --format badger%s%s%s", format->open & BPT_OPEN_KEY_TYPE ? "" : ",key=",
        format->open & BPT_OPEN_KEY_TYPE ? "" : bpt_key_type_name(format->key_type),
        format->open & BPT_OPEN_LAYOUT ? "" : bpt_wordf(",layout=%c", format->family).text);
}

CliText cli_command(const char *start, const char *path)
{
    CliText command = {""};
    bpt_append(command.text, sizeof command.text, "%s%s %s", start, format_option.text,
               cli_quoted(path).text);
    return command;
}
