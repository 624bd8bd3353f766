// Tests have functions of their own with these names.
int open_table(const char *) { return -1; }
int main() {}
