#include "decode/file_view.h"

static void mend(const FileView* view, MendedNumber mended, size_t first, uint8_t* bytes,
                 size_t size) {
  for (size_t i = 0; i < mended.size; i++) {
    const size_t place = view->span.order == LOW_BYTE_FIRST ? i : mended.size - 1 - i;
    if (mended.at + i >= first && mended.at + i - first < size) {
      bytes[mended.at + i - first] = (uint8_t)(mended.number >> 8 * place);
    }
  }
}

// Gives what is left of the page that has the view's position.
static FileSpan rest_of_page(FileView* view) {
  const size_t wanted = view->position + OGG_FLAC_HEAD_BYTES;
  if (wanted < view->page_position || !view->page.rest.end) {
    view->page = (OggPage){.rest = view->span};
    view->page_position = 0;
  }
  while (wanted >= view->page_position + span_size(view->page.body)) {
    OggPage next;
    if (!ogg_page_read(view->page.rest, &next)) return (FileSpan){0};
    view->page_position += span_size(view->page.body);
    view->page = next;
  }
  return span_after(view->page.body, wanted - view->page_position);
}

static size_t read_some(FileView* view, uint8_t* bytes, size_t size) {
  const FileSpan rest =
      view->unpaged_size ? rest_of_page(view) : span_after(view->span, view->position);
  const size_t got = span_stream(rest, bytes, size);
  for (int i = 0; i < MOST_MENDS; i++) mend(view, view->mends[i], rest.start, bytes, got);
  view->position += got;
  return got;
}

static sf_count_t length_of(void* context) {
  const FileView* view = context;
  return (sf_count_t)(view->unpaged_size ? view->unpaged_size : span_size(view->span));
}

static sf_count_t position_of(void* view) { return (sf_count_t)((FileView*)view)->position; }

static sf_count_t seek(sf_count_t offset, int whence, void* view) {
  const sf_count_t from = whence == SEEK_SET   ? 0
                          : whence == SEEK_CUR ? position_of(view)
                                               : length_of(view);
  if (offset < -from || offset > (sf_count_t)(SIZE_MAX / 2) - from) return -1;
  ((FileView*)view)->position = (size_t)(from + offset);
  return from + offset;
}

static sf_count_t read_bytes(void* bytes, sf_count_t count, void* view) {
  size_t got = 0;
  for (size_t more = 1; more && got < (size_t)count; got += more) {
    more = read_some(view, (uint8_t*)bytes + got, (size_t)count - got);
  }
  return (sf_count_t)got;
}

SNDFILE* file_view_open(FileView* view, SF_INFO* info) {
  SF_VIRTUAL_IO calls = {length_of, seek, read_bytes, NULL, position_of};
  view->position = 0;
  *info = (SF_INFO){0};
  return sf_open_virtual(&calls, SFM_READ, info, view);
}
