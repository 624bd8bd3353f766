/* Other programs that use a file: keeping them out, waiting for them, and noticing their writes. */
#ifndef IO_WATCH_H
#define IO_WATCH_H

#include "bpt/io.h"

#ifdef __APPLE__
#define st_mtim st_mtimespec
#endif

/* Waits briefly for the lock. Where the file system has no locks, it goes on with a notice. */
bpt_status bpt_file_lock(const bpt_file *file, bpt_access access, bpt_error *error);
/* Whether another program holds the writer's lock. Not for a file that is locked itself. */
bool bpt_file_has_writer(const bpt_file *file);

/* Takes the file as it is now, its size too, for the state that bpt_file_confirm compares with. */
bpt_status bpt_file_stamp(bpt_file *file, bpt_error *error);
/* Waits briefly for a pause between a libdb writer's updates; BPT_LOCKED if there is none. */
bpt_status bpt_file_await_pause(bpt_file *file, bpt_error *error);
/* Sleeps for longer than the clock of a file system takes to move on. */
void bpt_await_clock(void);

/* BPT_LOCKED if another program has written to the file since its stamp. */
bpt_status bpt_file_confirm(const bpt_file *file, bpt_error *error);
/* The same before a write, for which the file must also still have its name. */
bpt_status bpt_file_confirm_for_writing(const bpt_file *file, bpt_error *error);
/* The message of these two, for a caller that has found the change by itself. */
bpt_status bpt_fail_changed(const bpt_file *file, bpt_error *error);
bool bpt_file_is_at(const bpt_file *file, const char *path);
/* A second descriptor for reading the same file, or -1. Threads that share one slow each other. */
int32_t bpt_file_open_again(const bpt_file *file);

#endif
