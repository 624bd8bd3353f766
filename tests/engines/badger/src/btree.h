/* A correct index with int keys and a count in each node, for the tests to plant mistakes in. */
#pragma once

#include "skeleton.h"

namespace badgerdb
{

enum Datatype {
    INTEGER,
    DOUBLE,
    STRING
};
enum Operator {
    LT,
    LTE,
    GTE,
    GT
};

const int LEAF_SIZE = (Page::SIZE - 8) / 12, NONLEAF_SIZE = (Page::SIZE - 12) / 8;

struct IndexMetaInfo {
    char relationName[20];
    int attrByteOffset;
    Datatype attrType;
    PageId rootPageNo;
};

struct NonLeafNodeInt {
    int level;
    int used;
    int keyArray[NONLEAF_SIZE];
    PageId pageNoArray[NONLEAF_SIZE + 1];
};

struct LeafNodeInt {
    int used;
    int keyArray[LEAF_SIZE];
    RecordId ridArray[LEAF_SIZE];
    PageId rightSibPageNo;
};

class BTreeIndex
{
  public:
    BTreeIndex(const std::string &relation, std::string &name, BufMgr *pool, int offset,
               Datatype type);
    ~BTreeIndex();
    void insertEntry(const void *key, RecordId id);
    void startScan(const void *low, Operator lowOp, const void *high, Operator highOp);
    void scanNext(RecordId &id);
    void endScan();

  private:
    struct Split {
        int key;
        PageId page; /* 0 if there was none */
    };
    template <class Node> Node *pin(PageId number);
    template <class Node> Node *create(PageId &number);
    void setRoot(PageId number);
    Split insertIntoLeaf(PageId number, int key, RecordId id);
    Split insertChild(NonLeafNodeInt *node, int at, Split child);
    Split insertBelow(PageId number, int key, RecordId id);

    BufMgr *bufMgr;
    File *file;
    PageId rootPageNum, scanPage = 0;
    int nextEntry = 0, last = 0;
};

} // namespace badgerdb
