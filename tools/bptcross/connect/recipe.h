/* What a Makefile or CMakeLists.txt says about compiling. It is read, and never run. */
#ifndef BPTCROSS_RECIPE_H
#define BPTCROSS_RECIPE_H

#include "bptcross/run/texts.h"

typedef struct {
    Strings files;   /* the names of the sources and objects that it mentions */
    Strings defines; /* -DNAME=VALUE */
    bpt_word cxx_standard;
    bool compiles_c_as_cxx;
} Recipe;

bool is_build_file(const char *name);
/* Adds what this file says. */
void read_recipe(const char *path, Recipe *recipe);
bool recipe_lists(const Recipe *recipe, const char *source_name);
void free_recipe(Recipe *recipe);

#endif
