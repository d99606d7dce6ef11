#include "app/import/zip.h"

#include <archive.h>
#include <archive_entry.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "app/system/disk.h"
#include "system/safe_file.h"

enum { PIECE_SIZE = 1 << 16 };

struct ZipWriter {
  struct archive* archive;
  FileBytes made;
};

// libarchive takes names to be in the encoding of the thread's locale. Ours are all UTF-8.
static locale_t begin_utf8(void) {
  const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
  return utf8 ? uselocale(utf8) : (locale_t)0;
}

static void end_utf8(locale_t old) {
  if (old) freelocale(uselocale(old));
}

static const char* cause_of(struct archive* archive) {
  const char* cause = archive_error_string(archive);
  return cause ? cause : "no cause is known";
}

static la_ssize_t keep(struct archive* archive, void* context, const void* bytes, size_t size) {
  (void)archive;
  FileBytes* made = context;
  uint8_t* all = realloc(made->bytes, made->size + size + 1);
  if (!all) return -1;
  memcpy(all + made->size, bytes, size);
  *made = (FileBytes){all, made->size + size};
  return (la_ssize_t)size;
}

static bool fail_to_zip(const ZipWriter* zip, Error* error) {
  return fail(error, "cannot make the zip: %s", cause_of(zip->archive));
}

ZipWriter* zip_writer_new(Error* error) {
  ZipWriter* zip = calloc(1, sizeof *zip);
  struct archive* archive = zip ? zip->archive = archive_write_new() : NULL;
  if (archive && !archive_write_set_format_zip(archive) &&
      !archive_write_zip_set_compression_store(archive) &&
      !archive_write_set_bytes_per_block(archive, 0) &&
      !archive_write_open(archive, &zip->made, NULL, keep, NULL)) {
    return zip;
  }
  zip_writer_free(zip);
  fail_for_memory(error);
  return NULL;
}

void zip_writer_free(ZipWriter* zip) {
  if (!zip) return;
  archive_write_free(zip->archive);
  free(zip->made.bytes);
  free(zip);
}

bool zip_begin_file(ZipWriter* zip, const char* name, int64_t size, Error* error) {
  struct archive_entry* entry = archive_entry_new();
  if (!entry) return fail_for_memory(error);
  const locale_t old = begin_utf8();
  archive_entry_set_pathname(entry, name);
  archive_entry_set_mode(entry, AE_IFREG | 0644);
  archive_entry_set_size(entry, size);
  archive_entry_set_mtime(entry, time(NULL), 0);
  const bool is_begun = archive_write_header(zip->archive, entry) == ARCHIVE_OK;
  end_utf8(old);
  archive_entry_free(entry);
  return is_begun || fail_to_zip(zip, error);
}

bool zip_write(ZipWriter* zip, const void* bytes, size_t size, Error* error) {
  return archive_write_data(zip->archive, bytes, size) == (la_ssize_t)size ||
         fail_to_zip(zip, error);
}

bool zip_finish(ZipWriter* zip, Error* error) {
  return !archive_write_close(zip->archive) || fail_to_zip(zip, error);
}

FileBytes zip_take(ZipWriter* zip) {
  const FileBytes made = zip->made;
  zip->made = (FileBytes){0};
  return made;
}

static bool fail_to_unpack(const char* cause, Error* error) {
  return fail(error, "it is not a zip, or is damaged or cut short (%s)", cause);
}

static bool unpack_file(struct archive* archive, int64_t left, const char* path, Error* error) {
  SafeFile safe = {0};
  char piece[PIECE_SIZE];
  bool is_good = disk_make_folder_of(path, error) && safe_file_open(&safe, path, error);
  for (la_ssize_t got = 0; is_good && (got = archive_read_data(archive, piece, sizeof piece));) {
    left -= got;
    is_good =
        (got > 0 && left >= 0) ||
        fail_to_unpack(got < 0 ? cause_of(archive) : "a file is larger than it states", error);
    if (is_good) (void)fwrite(piece, 1, (size_t)got, safe.file);
  }
  return safe_file_close(&safe, is_good, error);
}

static bool unpack_all(struct archive* archive, ZipPlacer place, void* context, Error* error) {
  for (struct archive_entry* entry = NULL;;) {
    const int status = archive_read_next_header(archive, &entry);
    if (status == ARCHIVE_EOF) return true;
    const char* name = status < ARCHIVE_WARN ? NULL : archive_entry_pathname(entry);
    if (!name) return fail_to_unpack(cause_of(archive), error);
    if (archive_entry_filetype(entry) != AE_IFREG) continue;
    const int64_t size = archive_entry_size(entry);
    char path[PATH_SIZE] = "";
    if (!place(context, name, size, path, error)) return false;
    if (*path && !unpack_file(archive, size, path, error)) return false;
  }
}

bool zip_unpack(const char* zip_path, ZipPlacer place, void* context, Error* error) {
  struct archive* archive = archive_read_new();
  if (!archive) return fail_for_memory(error);
  const locale_t old = begin_utf8();
  archive_read_support_format_zip_seekable(archive);
  const bool is_unpacked = archive_read_open_filename(archive, zip_path, PIECE_SIZE)
                               ? fail_to_unpack(cause_of(archive), error)
                               : unpack_all(archive, place, context, error);
  archive_read_free(archive);
  end_utf8(old);
  return is_unpacked;
}
