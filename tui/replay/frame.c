/* Putting a step's view together. */
#include "replay/frame.h"

#include <stdarg.h>

enum {
    NAMED_CHANGES = 10
};

void step_view_say(StepView *view, Tone tone, const char *format, ...)
{
    CliText line;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line.text, sizeof line.text, format, arguments);
    va_end(arguments);
    CLI_PUSH(view->story, ((Sentence){tone, cli_need(strdup(line.text))}));
}

void step_view_note_change(StepView *view, uint64_t page, const uint8_t *old_bytes)
{
    size_t at = view->changes.count, size = view->format.page_size;
    ChangedPage change = {page, memcpy(cli_need(malloc(size)), old_bytes, size)};
    CLI_PUSH(view->changes, change);
    for (; at > 0 && view->changes.items[at - 1].page > page; at--)
        view->changes.items[at] = view->changes.items[at - 1];
    view->changes.items[at] = change;
}

void step_view_say_changes(StepView *view, uint64_t old_pages, uint64_t pages)
{
    size_t count = view->changes.count;
    bpt_word names = {""};
    for (size_t i = 0; i < bpt_min(count, NAMED_CHANGES); i++) {
        uint64_t page = view->changes.items[i].page;
        bpt_append(names.text, sizeof names.text, "%s%s", i ? ", " : "",
                   page ? bpt_wordf("p%" PRIu64, page).text : "the header");
    }
    if (count > NAMED_CHANGES)
        bpt_append(names.text, sizeof names.text, " and %zu more", count - NAMED_CHANGES);
    if (count > 0)
        step_view_say(
            view, TONE_QUIET, "changed (*): %s%s", names.text,
            pages > old_pages ? bpt_wordf("; the file grew to %" PRIu64 " pages", pages).text : "");
}

static int compare_pages(const void *left, const void *right)
{
    const ChangedPage *a = left, *b = right;
    return (a->page > b->page) - (a->page < b->page);
}

const uint8_t *step_view_old_bytes(const StepView *view, uint64_t page)
{
    ChangedPage probe = {page, NULL};
    const ChangedPage *found =
        view->changes.count
            ? bsearch(&probe, view->changes.items, view->changes.count, sizeof probe, compare_pages)
            : NULL;
    return found ? found->old_bytes : NULL;
}

static void free_view(StepView *view)
{
    if (view->owns_file)
        remove(view->path.text);
    for (size_t i = 0; i < view->changes.count; i++)
        free(view->changes.items[i].old_bytes);
    for (size_t i = 0; i < view->story.count; i++)
        free(view->story.items[i].text);
    free(view->changes.items);
    free(view->story.items);
    bpt_model_free(&view->model);
}

void frame_free(Frame *frame)
{
    if (!frame)
        return;
    free_view(&frame->view);
    free_view(&frame->reference);
    free(frame);
}
