/* A quick hash for tables. It is not for keys that an enemy chooses. */
#ifndef LF_HASH_H
#define LF_HASH_H

#include <stdint.h>
#include <string.h>

/* Takes 64 more bits into a hash, with one round of MurmurHash3's finaliser. */
static inline uint64_t lf_hash_step(uint64_t hash, uint64_t bits)
{
    hash = (hash ^ bits ^ bits >> 33) * 0xFF51AFD7ED558CCDU;
    return hash ^ hash >> 33;
}

/* `bytes` is a multiple of 4. */
static inline uint64_t lf_hash_words(const void *words, size_t bytes)
{
    const unsigned char *next = words, *end = next + bytes;
    uint64_t hash = bytes, pair;
    uint32_t last = 0;
    for (; end - next >= (long)sizeof pair; next += sizeof pair) {
        memcpy(&pair, next, sizeof pair);
        hash = lf_hash_step(hash, pair);
    }
    if (next < end)
        memcpy(&last, next, sizeof last);
    return lf_hash_step(hash, last);
}

#endif
