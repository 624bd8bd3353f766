/* How well one page of an index reads as a node of one layout. */
#ifndef DETECT_GRADE_H
#define DETECT_GRADE_H

#include "detect/sample.h"

typedef struct {
    bpt_node node;
    int32_t points;
    bool explained;  /* it is such a node, if perhaps a damaged one */
    bool is_misread; /* yet much of its data lies where the layout has nothing */
    bool sound;
    bool emptied;   /* it may be a node that has lost its entries, or something else altogether */
    bool is_flawed; /* a doubt that another page's damage cannot have caused */
    bool is_unfounded; /* an internal page whose keys do not separate all its children */
    bool miscounted, doubted, unnamed, chained, ends_chain;
} bpt_grade;

bpt_grade bpt_grade_leaf(const bpt_sample *sample, const bpt_format *format, uint32_t index);
bpt_grade bpt_grade_internal(const bpt_sample *sample, const bpt_format *format, uint32_t index);

#endif
