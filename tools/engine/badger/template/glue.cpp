/*
 * Compiled at the end of btree.cpp, so that code in its header is traced too. The methods differ in
 * their results and default arguments, so they are only called.
 */
namespace adapter
{
using namespace badgerdb;

#define ADAPTER_MEMBER(name)                                                                       \
    template <class T> auto place_of_##name(int)->decltype(sizeof(T::name), 0L)                    \
    {                                                                                              \
        return __builtin_offsetof(T, name);                                                        \
    }                                                                                              \
    template <class T> long place_of_##name(...)                                                   \
    {                                                                                              \
        return -1;                                                                                 \
    }                                                                                              \
    template <class T> auto size_of_##name(int)->decltype(sizeof(T::name), 0L)                     \
    {                                                                                              \
        return sizeof(T::name);                                                                    \
    }                                                                                              \
    template <class T> long size_of_##name(...)                                                    \
    {                                                                                              \
        return -1;                                                                                 \
    }
#define ADAPTER_PUT(T, name) (put(place_of_##name<T>(0)), put(size_of_##name<T>(0)))

ADAPTER_MEMBER(keyArray)
ADAPTER_MEMBER(ridArray)
ADAPTER_MEMBER(rightSibPageNo)
ADAPTER_MEMBER(pageNoArray)
ADAPTER_MEMBER(level)
ADAPTER_MEMBER(relationName)
ADAPTER_MEMBER(attrByteOffset)
ADAPTER_MEMBER(attrType)
ADAPTER_MEMBER(rootPageNo)

template <class Leaf, class Internal, class Meta> void put_layout(void (*put)(long))
{
    put(0), put(sizeof(Leaf));
    ADAPTER_PUT(Leaf, keyArray), ADAPTER_PUT(Leaf, ridArray), ADAPTER_PUT(Leaf, rightSibPageNo);
    put(0), put(sizeof(Internal));
    ADAPTER_PUT(Internal, keyArray), ADAPTER_PUT(Internal, pageNoArray),
        ADAPTER_PUT(Internal, level);
    ADAPTER_PUT(Meta, relationName), ADAPTER_PUT(Meta, attrByteOffset);
    ADAPTER_PUT(Meta, attrType), ADAPTER_PUT(Meta, rootPageNo);
}

template <class T>
auto delete_entry(T *index, const void *key, int) -> decltype(index->deleteEntry(key), void())
{
    index->deleteEntry(key);
}

template <class T> void delete_entry(T *, const void *, ...)
{
}

template <class T> auto root_of(T *index, int) -> decltype(long(index->rootPageNum))
{
    return index->rootPageNum;
}

template <class T> long root_of(T *, ...)
{
    return 0;
}

inline BTreeIndex *own(void *index)
{
    return static_cast<BTreeIndex *>(index);
}

inline Operator operator_of(int number)
{
    const Operator all[] = {LT, LTE, GTE, GT};
    return all[number];
}
} // namespace adapter

void *adapter_construct(const char *relation, void *pool, int offset, int type)
{
    using namespace badgerdb;
    static std::string name, index_name; /* a project may keep a reference to them */
    const Datatype types[] = {INTEGER, DOUBLE, STRING};
    name = relation;
    index_name.clear();
    return new BTreeIndex(name, index_name, static_cast<BufMgr *>(pool), offset, types[type]);
}

void adapter_destroy(void *index)
{
    delete adapter::own(index);
}

void adapter_insert(void *index, const void *key, const void *id)
{
    badgerdb::RecordId copy = *static_cast<const badgerdb::RecordId *>(id);
    adapter::own(index)->insertEntry(key, copy);
}

void adapter_delete(void *index, const void *key)
{
    adapter::delete_entry(adapter::own(index), key, 0);
}

void adapter_start_scan(void *index, const void *low, int low_op, const void *high, int high_op)
{
    adapter::own(index)->startScan(low, adapter::operator_of(low_op), high,
                                   adapter::operator_of(high_op));
}

void adapter_scan_next(void *index, void *id)
{
    adapter::own(index)->scanNext(*static_cast<badgerdb::RecordId *>(id));
}

void adapter_end_scan(void *index)
{
    adapter::own(index)->endScan();
}

long adapter_root(void *index)
{
    return adapter::root_of(adapter::own(index), 0);
}

void adapter_layout(int type, void (*put)(long number))
{
    using namespace badgerdb;
#ifdef ADAPTER_HAS_Int
    if (type == 0)
        adapter::put_layout<LeafNodeInt, NonLeafNodeInt, IndexMetaInfo>(put);
#endif
#ifdef ADAPTER_HAS_Double
    if (type == 1)
        adapter::put_layout<LeafNodeDouble, NonLeafNodeDouble, IndexMetaInfo>(put);
#endif
#ifdef ADAPTER_HAS_String
    if (type == 2)
        adapter::put_layout<LeafNodeString, NonLeafNodeString, IndexMetaInfo>(put);
#endif
}
