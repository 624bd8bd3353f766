/* What detection could not decide, in words. */
#include "common/show.h"
#include "format/members.h"
#include "open/open.h"

static const struct {
    uint32_t bit;
    const char *question;
} questions[] = {
    {BPT_OPEN_BASE, "whether the table is slotted or fixed"},
    {BPT_OPEN_KEY_TYPE, "the type of the keys"},
    {BPT_OPEN_LAYOUT, "which of several layouts with these entries the engine has"},
    {BPT_TRAIT_MAGIC, "whether the header began with a magic number"},
    {BPT_TRAIT_SLOT16, "whether slots have 12 or 16 bytes"},
    {BPT_TRAIT_BYTE_POINTERS, "whether pointers are page numbers or byte offsets"},
    {BPT_TRAIT_BODY_OFFSETS, "whether value offsets count from byte 0 or 128"},
    {BPT_TRAIT_UNSIGNED_KEYS, "whether negative keys come first or last"},
};

static void show_question(FILE *out, const char *question)
{
    fprintf(out, "  note: the file does not show %s; if you know, give --format\n", question);
}

void warn_if_needs_format(const char *path, const bpt_format *format)
{
    if (bpt_needs_format(path, format))
        cli_message("warning: %s does not show its format; give the tools --format %s", path,
                    bpt_format_name(format).text);
}

void show_undecided(FILE *out, const bpt_format *format, uint32_t wanted)
{
    /* The part of an inferred layout that the file does not show is a guess in its name. */
    const char *doubt = bpt_layout_doubt(format);
    uint32_t undecided = bpt_image_undecided(format) & wanted & ~(doubt ? BPT_OPEN_LAYOUT : 0U);
    if (doubt && wanted & SHOWN_IN_NAME)
        show_question(out, doubt);
    if (format->or_damaged_family && wanted & SHOWN_IN_NAME)
        fprintf(out,
                "  note: this could also be a damaged index of layout %c; if the engine has those "
                "structs, give --format badger,layout=%c\n",
                format->or_damaged_family, format->or_damaged_family);
    for (size_t i = 0; i < BPT_COUNT(questions); i++)
        if (undecided & questions[i].bit)
            show_question(out, questions[i].question);
}
