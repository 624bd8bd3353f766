/* Testing one student, just as blame would. */
#ifndef BPTCROSS_EXAMINE_H
#define BPTCROSS_EXAMINE_H

#include "bptcross/grade/class.h"

/* Builds or tries the engine, and has it write its table for the others. */
void enrol_student(const Class *class, Student *student);
/* Fills the record in, and saves it unless the run was interrupted. */
void examine_student(const Class *class, Student *student);

#endif
