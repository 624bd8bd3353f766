/* --set and --undo */
#include "bptfsck/bptfsck.h"

/* The edit points into `text`, which is cut into its parts. */
static bpt_edit parse_edit(char *text, bpt_page_kind kind)
{
    bpt_edit edit = {.kind = kind};
    char *dot = strchr(text, '.'), *equals = strchr(text, '=');
    if (!dot || !equals || equals < dot)
        cli_usage_error("--set takes PAGE.FIELD=VALUE, such as 17.sibling=none, not \"%s\"", text);
    *dot = *equals = '\0';
    if (!bpt_parse_u64(text, &edit.page))
        cli_usage_error("--set: \"%s\" is not a page number", text);
    edit.field = dot + 1;
    edit.value = equals + 1;
    return edit;
}

static void print_edits(const FsckSettings *settings, const char *path, const bpt_edit *edits,
                        const char *undo)
{
    if (!settings->json) {
        for (const bpt_edit *edit = edits; edit < edits + settings->edits.count; edit++)
            printf("page %" PRIu64 " %s: %s -> %s%s\n", edit->page, edit->field, edit->before.text,
                   edit->after.text, settings->dry_run ? " (dry run)" : "");
        return;
    }
    bpt_json json = {.out = stdout};
    bpt_json_object(&json, NULL);
    bpt_json_string(&json, "file", path);
    bpt_json_bool(&json, "dry_run", settings->dry_run);
    bpt_json_string(&json, "undo_file", undo);
    bpt_json_array(&json, "edits");
    for (const bpt_edit *edit = edits; edit < edits + settings->edits.count; edit++) {
        bpt_json_object(&json, NULL);
        bpt_json_number(&json, "page", edit->page);
        bpt_json_string(&json, "field", edit->field);
        bpt_json_string(&json, "before", edit->before.text);
        bpt_json_string(&json, "after", edit->after.text);
        bpt_json_end(&json);
    }
    bpt_json_end(&json);
    bpt_json_end(&json);
}

int32_t edit_file(const FsckSettings *settings, const char *path)
{
    size_t count = settings->edits.count;
    bpt_edit *edits = cli_need(calloc(count, sizeof *edits));
    char **texts = cli_need(calloc(count, sizeof *texts)), *undo = NULL;
    for (size_t i = 0; i < count; i++) {
        texts[i] = cli_need(strdup(settings->edits.items[i]));
        edits[i] = parse_edit(texts[i], (bpt_page_kind)settings->edit_kind);
    }
    bpt_change_options options = change_options(settings);
    bpt_error error;
    int32_t status = EXIT_FINE;
    if (bpt_edit_fields(path, &options, edits, count, &undo, &error) == BPT_OK)
        print_edits(settings, path, edits, undo);
    else
        status = fail_to_change(settings, path, &error);
    for (size_t i = 0; i < count; i++)
        free(texts[i]);
    free(texts);
    free(edits);
    free(undo);
    return status;
}

int32_t undo_file(const FsckSettings *settings, const char *path)
{
    bpt_error error;
    cli_catch_signals();
    if (bpt_undo(path, &error) != BPT_OK)
        return fail_to_change(settings, path, &error);
    if (!settings->json) {
        printf("%s: restored byte for byte.\n", cli_safe(path).text);
        return EXIT_FINE;
    }
    bpt_json json = {.out = stdout};
    bpt_json_object(&json, NULL);
    bpt_json_string(&json, "file", path);
    bpt_json_bool(&json, "restored", true);
    bpt_json_end(&json);
    return EXIT_FINE;
}
