/*
 * Every system call by which libdb changes a file. The tests link their own version of these, to
 * fail or cut off each write in turn, so nothing else may be added to sys.c.
 */
#ifndef IO_SYS_H
#define IO_SYS_H

#include <stddef.h>
#include <stdint.h>

int64_t bpt_sys_write(int32_t fd, const uint8_t *data, size_t size, uint64_t offset);
int32_t bpt_sys_resize(int32_t fd, uint64_t size);
int32_t bpt_sys_sync(int32_t fd);
int32_t bpt_sys_rename(const char *from, const char *to);
int32_t bpt_sys_link(const char *from, const char *to);
int32_t bpt_sys_unlink(const char *path);

#endif
