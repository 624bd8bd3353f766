/* Making and describing the table before the first operation. */
#include "replay/source.h"

#include "io/files.h"
#include "io/watch.h"

static bpt_status make_empty(const ReplaySettings *settings, const char *path, bpt_format *format,
                             bpt_error *error)
{
    bpt_table_options options = settings->table;
    bpt_table *table = NULL;
    options.create = true;
    BPT_TRY(bpt_table_open(&table, path, &options, error));
    *format = *bpt_table_format(table);
    return bpt_table_close(table, error);
}

bpt_status copy_start(const ReplaySettings *settings, const char *path, bpt_format *format,
                      bpt_error *error)
{
    bpt_image image;
    bpt_file copy = {0};
    if (!settings->start)
        return make_empty(settings, path, format, error);
    BPT_TRY(bpt_image_open(&image, settings->start,
                           &(bpt_image_options){.format = settings->table.format}, error));
    *format = image.format;
    bpt_status status = bpt_file_create(&copy, path, 0600, error);
    if (status == BPT_OK)
        status = bpt_file_copy(&image.file, &copy, error);
    if (status == BPT_OK)
        status = bpt_file_confirm(&image.file, error);
    bpt_file_close(&copy);
    bpt_image_close(&image);
    return status;
}

void describe_start(const ReplaySettings *settings, size_t length, StepView *view)
{
    if (settings->start)
        step_view_say(view, TONE_PLAIN, "This is a copy of %s; the file itself stays as it is.",
                      settings->start);
    else
        step_view_say(view, TONE_PLAIN, "The table starts empty.");
    step_view_say(view, TONE_QUIET, "%s",
                  length == 0 ? "The log has no operations."
                              : "Press . to step, > for the next split or merge, ! for the first "
                                "finding.");
}

bpt_status name_original_file(const ReplaySettings *settings, const char *copy, bpt_status status,
                              bpt_error *error)
{
    bpt_error said = *error;
    const char *name = strstr(said.message, copy);
    return name && settings->start ? bpt_fail(error, status, "%.*s%s%s", (int)(name - said.message),
                                              said.message, settings->start, name + strlen(copy))
                                   : status;
}
