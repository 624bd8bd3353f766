/* Completing a submission with the files of the course's skeleton. */
#include "engine/submission.h"

/* A course site may put the student's name in front, as in kim_12345_bpt.c. */
static bool stands_for(const char *path, const char *skeleton_file)
{
    const char *name = base_name(path), *own = base_name(skeleton_file);
    size_t extra = strlen(name) - strlen(own);
    return ends_with(name, own) && (extra == 0 || strchr("_- .", name[extra - 1]));
}

/* A file of exactly that name comes first. */
static const char *replacement_for(const Strings *files, const char *skeleton_file)
{
    const char *best = NULL;
    for (size_t i = 0; i < files->count; i++)
        if (stands_for(files->items[i], skeleton_file) &&
            (!best || strlen(base_name(files->items[i])) < strlen(base_name(best))))
            best = files->items[i];
    return best;
}

bpt_status add_skeleton(const Runner *runner, const char *project, CliText *folder, Strings *added,
                        bpt_error *error)
{
    *folder = join_path(runner->programs, "whole.XXXXXX");
    if (!mkdtemp(folder->text))
        return bpt_fail_errno(error, "cannot make a folder in %s", runner->programs);
    Strings files = list_project_files(project), skeleton = list_project_files(runner->skeleton),
            placed = {0};
    bool has_source = false;
    for (size_t i = 0; i < skeleton.count; i++) {
        const char *own = replacement_for(&files, skeleton.items[i]),
                   *place = path_within(runner->skeleton, skeleton.items[i]);
        copy_to_place(own ? own : skeleton.items[i], folder->text, place);
        strings_add(own ? &placed : added, "%s", own ? own : place);
        has_source |= own && is_source_file(own);
    }
    for (size_t i = 0; i < files.count; i++)
        if (!strings_have(&placed, files.items[i]))
            copy_to_place(files.items[i], folder->text, path_within(project, files.items[i]));
    strings_free(&files);
    strings_free(&skeleton);
    strings_free(&placed);
    return has_source
               ? BPT_OK
               : bpt_fail(error, BPT_NOT_FOUND, "none of its sources is one of the skeleton's");
}
