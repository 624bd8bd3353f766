/* The index. Its root is never a leaf. */
#include "btree.h"

namespace badgerdb
{

template <class Node> Node *BTreeIndex::pin(PageId number)
{
    Page *page;
    bufMgr->readPage(file, number, page);
    return (Node *)page;
}

template <class Node> Node *BTreeIndex::create(PageId &number)
{
    Page *page;
    bufMgr->allocPage(file, number, page);
    return (Node *)page;
}

void BTreeIndex::setRoot(PageId number)
{
    pin<IndexMetaInfo>(1)->rootPageNo = rootPageNum = number;
    bufMgr->unPinPage(file, 1, true);
}

BTreeIndex::BTreeIndex(const std::string &relation, std::string &name, BufMgr *pool, int offset,
                       Datatype type)
    : bufMgr(pool)
{
    name = relation + "." + std::to_string(offset);
    bool exists = std::ifstream(name).good();
    file = new File(name, !exists);
    if (exists) {
        rootPageNum = pin<IndexMetaInfo>(1)->rootPageNo;
        bufMgr->unPinPage(file, 1, false);
        return;
    }
    PageId meta, root, leaf;
    *create<IndexMetaInfo>(meta) = IndexMetaInfo{"relA", offset, type, 0};
    NonLeafNodeInt *node = create<NonLeafNodeInt>(root);
    create<LeafNodeInt>(leaf);
    node->level = 1;
    node->pageNoArray[0] = leaf;
    for (PageId number : {meta, root, leaf})
        bufMgr->unPinPage(file, number, true);
    setRoot(root);
    insertEntry(File(relation, false).readPage(1).bytes + offset, RecordId{1, 1});
}

BTreeIndex::~BTreeIndex()
{
    if (scanPage)
        endScan();
    bufMgr->flushFile(file);
    delete file;
}

BTreeIndex::Split BTreeIndex::insertIntoLeaf(PageId number, int key, RecordId id)
{
    LeafNodeInt *leaf = pin<LeafNodeInt>(number), *right = nullptr;
    Split split = {0, 0};
    if (leaf->used == LEAF_SIZE) {
        right = create<LeafNodeInt>(split.page);
        leaf->used = LEAF_SIZE / 2;
        right->used = LEAF_SIZE - leaf->used;
        memcpy(right->keyArray, leaf->keyArray + leaf->used, right->used * sizeof(int));
        memcpy(right->ridArray, leaf->ridArray + leaf->used, right->used * sizeof(RecordId));
        right->rightSibPageNo = leaf->rightSibPageNo;
        leaf->rightSibPageNo = split.page;
        split.key = right->keyArray[0];
    }
    LeafNodeInt *own = right && key > split.key ? right : leaf;
    int at = own->used++;
    for (; at > 0 && own->keyArray[at - 1] > key; at--) {
        own->keyArray[at] = own->keyArray[at - 1];
        own->ridArray[at] = own->ridArray[at - 1];
    }
    own->keyArray[at] = key;
    own->ridArray[at] = id;
    if (right)
        bufMgr->unPinPage(file, split.page, true); /* the new leaf */
    bufMgr->unPinPage(file, number, true);
    return split;
}

BTreeIndex::Split BTreeIndex::insertChild(NonLeafNodeInt *node, int at, Split child)
{
    Split split = {0, 0};
    if (node->used == NONLEAF_SIZE) {
        NonLeafNodeInt *right = create<NonLeafNodeInt>(split.page);
        int kept = NONLEAF_SIZE / 2;
        split.key = node->keyArray[kept];
        right->level = node->level;
        right->used = node->used - kept - 1;
        memcpy(right->keyArray, node->keyArray + kept + 1, right->used * sizeof(int));
        memcpy(right->pageNoArray, node->pageNoArray + kept + 1,
               (right->used + 1) * sizeof(PageId));
        node->used = kept;
        insertChild(at > kept ? right : node, at > kept ? at - kept - 1 : at, child);
        bufMgr->unPinPage(file, split.page, true);
        return split;
    }
    for (int i = node->used++; i > at; i--) {
        node->keyArray[i] = node->keyArray[i - 1];
        node->pageNoArray[i + 1] = node->pageNoArray[i];
    }
    node->keyArray[at] = child.key;
    node->pageNoArray[at + 1] = child.page;
    return split;
}

static int childFor(const NonLeafNodeInt *node, int key)
{
    int low = 0;
    for (int high = node->used; low < high;)
        if (node->keyArray[(low + high) / 2] <= key)
            low = (low + high) / 2 + 1;
        else
            high = (low + high) / 2;
    return low;
}

BTreeIndex::Split BTreeIndex::insertBelow(PageId number, int key, RecordId id)
{
    NonLeafNodeInt *node = pin<NonLeafNodeInt>(number);
    int at = childFor(node, key);
    PageId child = node->pageNoArray[at];
    Split below = node->level == 1 ? insertIntoLeaf(child, key, id) : insertBelow(child, key, id);
    Split split = below.page ? insertChild(node, at, below) : below;
    bufMgr->unPinPage(file, number, below.page != 0);
    return split;
}

void BTreeIndex::insertEntry(const void *key, RecordId id)
{
    Split split = insertBelow(rootPageNum, *(const int *)key, id);
    if (!split.page)
        return;
    PageId number;
    NonLeafNodeInt *root = create<NonLeafNodeInt>(number);
    root->used = 1;
    root->keyArray[0] = split.key;
    root->pageNoArray[0] = rootPageNum;
    root->pageNoArray[1] = split.page;
    bufMgr->unPinPage(file, number, true);
    setRoot(number);
}

void BTreeIndex::startScan(const void *low, Operator lowOp, const void *high, Operator highOp)
{
    if (lowOp < GTE || highOp > LTE)
        throw BadOpcodesException();
    if (*(const int *)low > *(const int *)high)
        throw BadScanrangeException();
    if (scanPage)
        endScan();
    int first = *(const int *)low + (lowOp == GT);
    last = *(const int *)high - (highOp == LT);
    PageId number = rootPageNum;
    for (bool isLeaf = false; !isLeaf;) {
        NonLeafNodeInt *node = pin<NonLeafNodeInt>(number);
        PageId child = node->pageNoArray[childFor(node, first)];
        isLeaf = node->level == 1;
        bufMgr->unPinPage(file, number, false);
        number = child;
    }
    LeafNodeInt *leaf = pin<LeafNodeInt>(scanPage = number);
    for (nextEntry = 0; nextEntry < leaf->used && leaf->keyArray[nextEntry] < first;)
        nextEntry++;
}

void BTreeIndex::scanNext(RecordId &id)
{
    if (!scanPage)
        throw ScanNotInitializedException();
    LeafNodeInt *leaf = pin<LeafNodeInt>(scanPage);
    bufMgr->unPinPage(file, scanPage, false); /* the scan has a pin of its own */
    if (nextEntry == leaf->used && leaf->rightSibPageNo) {
        PageId next = leaf->rightSibPageNo;
        bufMgr->unPinPage(file, scanPage, false);
        leaf = pin<LeafNodeInt>(scanPage = next);
        nextEntry = 0;
    }
    if (nextEntry == leaf->used || leaf->keyArray[nextEntry] > last)
        throw IndexScanCompletedException();
    id = leaf->ridArray[nextEntry++];
}

void BTreeIndex::endScan()
{
    if (!scanPage)
        throw ScanNotInitializedException();
    bufMgr->unPinPage(file, scanPage, false);
    scanPage = 0;
}

} // namespace badgerdb
