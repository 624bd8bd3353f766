/* Setting named fields by hand. */
#include "bpt/field.h"
#include "repair/change.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct {
    uint64_t page;
    uint8_t bytes[BPT_MAX_PAGE];
} EditedPage;

typedef struct {
    bpt_change change;
    bpt_report report;
    bpt_fields fields;
    BPT_VEC(EditedPage) pages;
} FieldEditor;

static EditedPage *edited_page(FieldEditor *editor, uint64_t page)
{
    for (size_t i = 0; i < editor->pages.count; i++)
        if (editor->pages.items[i].page == page)
            return &editor->pages.items[i];
    if (!BPT_RESERVE(editor->pages, 1))
        return NULL;
    EditedPage *edited = &editor->pages.items[editor->pages.count++];
    edited->page = page;
    bpt_image_read(&editor->change.image, page, edited->bytes);
    return edited;
}

static bpt_status refuse_field(const FieldEditor *editor, const bpt_edit *edit, bpt_page_kind kind,
                               bpt_error *error)
{
    char names[320] = "";
    for (uint32_t i = 0; i < editor->fields.count; i++) {
        const bpt_field *field = &editor->fields.items[i];
        if (field->index <= 0 && field->type != BPT_FIELD_UNUSED)
            bpt_append(names, sizeof names, "%s%s", *names ? ", " : "", bpt_field_name(field).text);
    }
    return bpt_fail(error, BPT_INVALID, "page %" PRIu64 " (%s) has no field \"%s\"; it has %s",
                    edit->page, bpt_page_kind_name(kind), edit->field,
                    *names ? names : "none unless --as says how to read it");
}

static bpt_status apply(FieldEditor *editor, bpt_edit *edit, bpt_error *error)
{
    const bpt_image *image = &editor->change.image;
    const bpt_format *format = &image->format;
    if (edit->page >= image->pages)
        return bpt_fail(error, BPT_INVALID,
                        "there is no page %" PRIu64 "; %s has pages 0 to %" PRIu64, edit->page,
                        image->file.path, image->pages - 1);
    EditedPage *edited = edited_page(editor, edit->page);
    if (!edited)
        return bpt_fail_memory(error);
    bpt_page_kind kind =
        bpt_page_reading(format, edit->page, bpt_pagemap_get(&editor->report.map, edit->page));
    if (edit->kind && edit->page)
        kind = edit->kind;
    bpt_fields_of(&editor->fields, format, edited->bytes, kind);
    const bpt_field *field = bpt_fields_named(&editor->fields, edit->field);
    if (!field)
        return refuse_field(editor, edit, kind, error);
    edit->before = bpt_field_word(field, format, edited->bytes, image->pages);
    BPT_TRY(bpt_field_set(field, format, edited->bytes, edit->value, error));
    edit->after = bpt_field_word(field, format, edited->bytes, image->pages);
    return BPT_OK;
}

static bpt_status write_out(FieldEditor *editor, char **undo_file, bpt_error *error)
{
    bpt_image *image = &editor->change.image;
    bpt_file *draft = NULL;
    BPT_TRY(bpt_change_draft(&editor->change, &draft, error));
    BPT_TRY(bpt_file_copy(&image->file, draft, error));
    for (size_t i = 0; i < editor->pages.count; i++) {
        const EditedPage *edited = &editor->pages.items[i];
        uint64_t offset = bpt_page_offset(&image->format, edited->page);
        size_t length = bpt_page_length(&image->format, edited->page);
        while (offset + length > image->file.size && edited->bytes[length - 1] == 0)
            length--; /* a short last page stays short unless the field is in its missing part */
        BPT_TRY(bpt_file_write(draft, offset, edited->bytes, length, error));
    }
    return bpt_change_commit(&editor->change, undo_file, error);
}

bpt_status bpt_edit_fields(const char *path, const bpt_change_options *options, bpt_edit *edits,
                           size_t count, char **undo_file, bpt_error *error)
{
    FieldEditor *editor = calloc(1, sizeof *editor);
    *undo_file = NULL;
    if (!editor)
        return bpt_fail_memory(error);
    bpt_status status = bpt_change_open(&editor->change, path, options, error);
    if (status == BPT_OK)
        status = bpt_check(&editor->change.image, NULL, &editor->report, error);
    for (size_t i = 0; status == BPT_OK && i < count; i++)
        status = apply(editor, &edits[i], error);
    if (status == BPT_OK && !options->dry_run)
        status = write_out(editor, undo_file, error);
    bpt_report_free(&editor->report);
    bpt_change_close(&editor->change);
    free(editor->pages.items);
    free(editor);
    return status;
}
