/* Putting a step's picture together. */
#include "replay/frame.h"

#include <stdarg.h>

enum {
    NAMED_CHANGES = 10
};

void picture_say(Picture *picture, Tone tone, const char *format, ...)
{
    CliText line;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line.text, sizeof line.text, format, arguments);
    va_end(arguments);
    CLI_PUSH(picture->story, ((Sentence){tone, cli_need(strdup(line.text))}));
}

void picture_note_change(Picture *picture, uint64_t page, const uint8_t *old_bytes)
{
    size_t at = picture->changes.count, size = picture->format.page_size;
    ChangedPage change = {page, memcpy(cli_need(malloc(size)), old_bytes, size)};
    CLI_PUSH(picture->changes, change);
    for (; at > 0 && picture->changes.items[at - 1].page > page; at--)
        picture->changes.items[at] = picture->changes.items[at - 1];
    picture->changes.items[at] = change;
}

void picture_say_changes(Picture *picture, uint64_t old_pages, uint64_t pages)
{
    size_t count = picture->changes.count;
    bpt_word names = {""};
    for (size_t i = 0; i < bpt_min(count, NAMED_CHANGES); i++) {
        uint64_t page = picture->changes.items[i].page;
        bpt_append(names.text, sizeof names.text, "%s%s", i ? ", " : "",
                   page ? bpt_wordf("p%" PRIu64, page).text : "the header");
    }
    if (count > NAMED_CHANGES)
        bpt_append(names.text, sizeof names.text, " and %zu more", count - NAMED_CHANGES);
    if (count > 0)
        picture_say(
            picture, TONE_QUIET, "changed (*): %s%s", names.text,
            pages > old_pages ? bpt_wordf("; the file grew to %" PRIu64 " pages", pages).text : "");
}

static int compare_pages(const void *left, const void *right)
{
    const ChangedPage *a = left, *b = right;
    return (a->page > b->page) - (a->page < b->page);
}

const uint8_t *picture_old_bytes(const Picture *picture, uint64_t page)
{
    ChangedPage probe = {page, NULL};
    const ChangedPage *found = picture->changes.count
                                   ? bsearch(&probe, picture->changes.items, picture->changes.count,
                                             sizeof probe, compare_pages)
                                   : NULL;
    return found ? found->old_bytes : NULL;
}

static void free_picture(Picture *picture)
{
    if (picture->owns_file)
        remove(picture->path.text);
    for (size_t i = 0; i < picture->changes.count; i++)
        free(picture->changes.items[i].old_bytes);
    for (size_t i = 0; i < picture->story.count; i++)
        free(picture->story.items[i].text);
    free(picture->changes.items);
    free(picture->story.items);
    bpt_model_free(&picture->model);
}

void frame_free(Frame *frame)
{
    if (!frame)
        return;
    free_picture(&frame->picture);
    free_picture(&frame->ours);
    free(frame);
}
