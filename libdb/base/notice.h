/* What a user should hear although the job goes on. libdb never prints, so a tool listens. */
#ifndef BASE_NOTICE_H
#define BASE_NOTICE_H

#include "bpt/error.h"

/* For the whole process; set it before any thread starts. Without one, notices are dropped. */
void bpt_listen_for_notices(void (*listener)(const char *text));
void bpt_notice(const char *format, ...) BPT_PRINTF(1, 2);

#endif
