// FNV-1a, to notice that something has changed.
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/// Goes on from the hash of what came before, or from 0.
static inline uint64_t hash_bytes(uint64_t hash, const void* bytes, size_t size) {
  hash ^= 0xCBF29CE484222325U;
  for (size_t i = 0; i < size; i++) {
    uint8_t byte = 0;
    memcpy(&byte, (const char*)bytes + i, 1);
    hash = (hash ^ byte) * 0x100000001B3U;
  }
  return hash;
}
