/* From what a student handed in to the folders of its projects. Start at list_submissions. */
#ifndef ENGINE_SUBMISSION_H
#define ENGINE_SUBMISSION_H

#include "engine/run.h"
#include "engine/source.h"

/* archives.c */
/* What may still be unpacked. An archive within an archive uses up the same. */
typedef struct {
    uint64_t bytes, files;
    uint32_t depth;
} Allowance;

#define STUDENT_ALLOWANCE ((Allowance){(uint64_t)512 << 20, 20000, 3})
#define CLASS_ALLOWANCE ((Allowance){(uint64_t)4 << 30, 200000, 4})

/* By the ending of its name, since documents are archives too. */
bool is_archive(const char *path);
/* Into a new scratch folder. BPT_IO is this machine's fault, and any other status the archive's. */
bpt_status unpack_archive(const Runner *runner, const char *path, Allowance *left, CliText *folder,
                          bpt_error *error);

/* names.c */
/* Makes unzip keep the bytes of each name as they are, and take no entry for a link. */
bpt_status make_zip_plain(const char *path, bpt_error *error);
/* From CP949, or from the separate letters that macOS writes, to usual UTF-8. To be freed. */
char *readable_name(const char *name);

/* projects.c */
/* One project, or why there is none where one was expected. */
typedef struct {
    char *name;   /* what was typed, and the way to the project if that has several */
    char *folder; /* NULL with a failure */
    char *failure;
    bool is_untested; /* the failure is this machine's */
} Submission;

typedef BPT_VEC(Submission) Submissions;

/* Whether it is a folder, an archive, a source file, or a name that list_submissions has given. */
bool is_submission(const char *typed);
/* Adds at least one. `is_alone`: no other was given, so it may hold a whole class. */
void list_submissions(const Runner *runner, const char *typed, bool is_alone, Submissions *found);
void free_submissions(Submissions *submissions);

/* skeleton.c */
/* A new scratch folder with the project's files, and those of the skeleton that it lacks. Fails if
 * the project has no source that the skeleton has a place for. */
bpt_status add_skeleton(const Runner *runner, const char *project, CliText *folder, Strings *added,
                        bpt_error *error);

#endif
