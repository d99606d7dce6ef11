// FNV-1a, to notice that something has changed.
#pragma once

#include <stddef.h>
#include <stdint.h>

/// Goes on from the hash of what came before, or from 0.
static inline uint64_t hash_bytes(uint64_t hash, const void* bytes, size_t size) {
  hash ^= 0xCBF29CE484222325U;
  for (size_t i = 0; i < size; i++) hash = (hash ^ ((const uint8_t*)bytes)[i]) * 0x100000001B3U;
  return hash;
}
