/* Reading a student's project without running anything: its files and its functions. */
#ifndef ENGINE_SOURCE_H
#define ENGINE_SOURCE_H

#include "common/texts.h"

/* tokens.c: c and C++ source as a stream of tokens, without comments and preprocessor lines. */
typedef struct {
    const char *at;
    size_t size; /* 0 at the end of the text */
} Token;

/* Moves `text` past the token. Whatever is under #if 0 is skipped. */
Token next_token(const char **text);
bool token_is(Token token, const char *text);
bool token_is_word(Token token);
bpt_word token_word(Token token);

/* types.c: the types in a declaration, as far as they decide how a function is called. */
typedef enum {
    BASE_OTHER,
    BASE_INT, /* plain int, whose results follow the course's rule */
    BASE_INTEGER,
    BASE_BOOL,
    BASE_CHAR,
    BASE_VOID,
    BASE_STRING, /* std::string */
    BASE_VECTOR
} BaseType;

typedef struct {
    BaseType base;
    uint32_t pointers;
    bool is_reference;
    bpt_word spelling; /* as a cast, without any & */
    bpt_word name;     /* of what is declared; may be empty */
} Type;

typedef struct {
    Token name;
    BaseType base;
    uint32_t pointers;
} TypeAlias;

typedef BPT_VEC(TypeAlias) TypeAliases;

/* Reads a parameter, a typedef after its keyword, or a return type. */
Type read_type(const Token *tokens, size_t count, const TypeAliases *aliases);
/* Notes what a typedef or a `using NAME =` stands for. Ignores any other statement. */
void note_alias(const Token *tokens, size_t count, TypeAliases *aliases);

/* declarations.c: finding the functions that a source file declares or defines outside any class.
 */
enum {
    MAX_PARAMETERS = 8
};

typedef struct {
    bpt_word scope, name; /* the scope is "" or "space::" */
    Type result, parameters[MAX_PARAMETERS];
    size_t count;
    bool is_defined;
    bool is_stub;  /* its body is empty, or only returns a constant */
    size_t source; /* for the caller to say where it was found */
} Function;

typedef BPT_VEC(Function) Functions;

/* Appends those with one of these names, which have spaces between them. */
void find_functions(const char *text, const char *names, size_t source, Functions *found);

/* build_files.c: what a Makefile or CMakeLists.txt says about compiling.
 */
typedef struct {
    Strings files;       /* the names of the sources and objects that it mentions */
    Strings defines;     /* -DNAME=VALUE, and other flags that change what the source means */
    bool names_flags;    /* some such flag is there, though perhaps for another target */
    CliText make_folder; /* of the highest Makefile, or empty */
    bpt_word cxx_standard;
    bool compiles_c_as_cxx;
} BuildSettings;

bool is_build_file(const char *name);
bool changes_meaning(const char *flag);
/* Adds what this file says. */
void read_build_file(const char *path, BuildSettings *settings);
bool build_files_name(const BuildSettings *settings, const char *source_name);
void free_build_settings(BuildSettings *settings);

/* project.c: finding a student's project in a folder: its sources, its headers, and how it is
 * compiled. */
typedef struct {
    char *path;
    bool has_api, has_main;
    bool is_listed;  /* its build files name it */
    bool is_in_src;  /* the folder of that name */
    bool is_outside; /* of the folder that has the API and the build file */
} Source;

typedef struct {
    char *root;              /* the folder that was given, as an absolute path */
    BPT_VEC(Source) sources; /* those most likely to be meant come first */
    Strings header_folders;
    BuildSettings settings;
    Strings notes;
} Project;

bool is_source_file(const char *name);
bool is_header_file(const char *name);
/* By the functions of its API, and those of them that open a table. The project must be freed in
 * any case. */
bpt_status find_project(const char *folder, const char *api_names, const char *open_names,
                        Project *project, bpt_error *error);
/* The sources, headers and build files that find_project would look at. */
Strings list_project_files(const char *folder);
/* Copies those files into a folder that exists. */
void copy_project(const char *root, const char *folder);
void free_project(Project *project);

/* engine_files.c */
/* A project's sources, headers and build files, or every file that a command may name. */
Strings list_engine_files(const char *typed);

#endif
