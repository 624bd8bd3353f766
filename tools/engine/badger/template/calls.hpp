/* What the three parts of the adapter for BadgerDB share. */
extern "C" {
/* glue.cpp */
void *adapter_construct(const char *relation, void *pool, int offset, int type);
void adapter_destroy(void *index);
void adapter_insert(void *index, const void *key, const void *id);
void adapter_delete(void *index, const void *key);
void adapter_start_scan(void *index, const void *low, int low_op, const void *high, int high_op);
void adapter_scan_next(void *index, void *id);
void adapter_end_scan(void *index);
long adapter_root(void *index);
/* Passes on where each member lies, or -1, in the order that badger/layout.c reads. */
void adapter_layout(int type, void (*put)(long number));
}
