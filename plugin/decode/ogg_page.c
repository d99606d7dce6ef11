#include "decode/ogg_page.h"

#include <string.h>

enum { FLAGS_AT = 5, BEGINS = 2, MOST_PARTS = 255 };

// Its head is followed by the sizes of its parts, a byte each.
bool ogg_page_read(FileSpan span, OggPage* page) {
  uint8_t head[OGG_HEAD_BYTES + MOST_PARTS] = {0};
  span_stream(span, head, sizeof head);
  const size_t head_size = OGG_HEAD_BYTES + (size_t)head[OGG_HEAD_BYTES - 1];
  size_t size = head_size;
  for (size_t part = OGG_HEAD_BYTES; part < head_size; part++) size += head[part];
  *page = (OggPage){span_after(span_before(span, size), head_size), span_after(span, size),
                    head[FLAGS_AT] & BEGINS};
  return !memcmp(head, "OggS", strlen("OggS")) && size <= span_size(span);
}
