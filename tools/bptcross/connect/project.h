/* Finding a student's project in a folder: its sources, its headers, and how it is compiled. */
#ifndef BPTCROSS_PROJECT_H
#define BPTCROSS_PROJECT_H

#include "bptcross/connect/recipe.h"

typedef struct {
    char *path;
    bool has_api, has_main;
    bool is_listed;  /* its build files name it */
    bool is_outside; /* of the folder that has the API and the build file */
} Source;

typedef struct {
    char *root;              /* the folder that was given, as an absolute path */
    BPT_VEC(Source) sources; /* those most likely to be meant come first */
    Strings header_folders;
    Recipe recipe;
    Strings projects; /* if the folder holds several: their paths, from the folder on */
} Project;

bool is_source_file(const char *name);
bool is_header_file(const char *name);
/* Only reads. The project must be freed in any case. */
bpt_status find_project(const char *folder, Project *project, bpt_error *error);
/* The sources, headers and build files that find_project would look at. */
Strings list_project_files(const char *folder);
void free_project(Project *project);

#endif
