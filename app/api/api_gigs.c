#include <stdlib.h>

#include "app/api/handlers.h"
#include "app/api/upload.h"
#include "app/sets/gig_export.h"
#include "app/sets/gig_import.h"
#include "base/text.h"

typedef struct {
  char list[PATH_SIZE];
  GigExport gig;
} Exporting;

static void end_export(App* app, Request* request) {
  (void)app;
  gig_export_end(&((Exporting*)request->context)->gig);
}

static bool gather_files(App* app, Request* request, Error* error) {
  (void)app;
  Exporting* exporting = request->context;
  return gig_export_begin(&exporting->gig, exporting->list, error) ||
         fail_as(error, error->kind, "cannot export the list: %s", error->text);
}

static bool zip_piece(App* app, Request* request, Error* error) {
  (void)app;
  FileBytes piece = {0};
  const bool is_made = gig_export_next(&((Exporting*)request->context)->gig, &piece, error);
  free(request->piece);
  request->piece = piece.bytes;
  request->piece_size = piece.size;
  return is_made;
}

static Step next_piece;

static bool send_piece(App* app, Request* request, Error* error) {
  (void)app, (void)error;
  const Exporting* exporting = request->context;
  request->file_type = "application/zip";
  request->file_bytes = -1;
  return request_after_writing(request, exporting->gig.is_whole ? NULL : next_piece);
}

static bool next_piece(App* app, Request* request, Error* error) {
  (void)error;
  return request->is_abandoned || request_after_work(request, &app->copying, zip_piece, send_piece);
}

bool api_export_gig(App* app, Request* request, Error* error) {
  Exporting* exporting = request_make_context(request, sizeof *exporting, error);
  if (!exporting) return false;
  text_copy(exporting->list, PATH_SIZE, open_list_text(&app->list)->path);
  request->clean_up = end_export;
  return request_after_work(request, &app->copying, gather_files, next_piece);
}

typedef struct {
  Upload zip;
  char list[PATH_SIZE];  // or empty, if it has only tracks
} Importing;

static void end_import(App* app, Request* request) {
  (void)app;
  Importing* importing = request->context;
  upload_end(&importing->zip);
  if (importing->zip.drop) drop_give_back(importing->zip.drop, DROP_GIVEN_UP);
}

static bool unpack(App* app, Request* request, Error* error) {
  (void)app;
  Importing* importing = request->context;
  return gig_zip_is_pack(importing->zip.drop, request->name) ||
         gig_import(importing->zip.drop, importing->list, error);
}

static bool open_imported(App* app, Request* request, Error* error) {
  Importing* importing = request->context;
  Drop* drop = importing->zip.drop;
  drop_give_back(drop, *importing->list ? DROP_GIVEN_UP : DROP_COMPLETE);
  importing->zip.drop = NULL;
  if (!*importing->list) cJSON_AddNumberToObject(request->answer, "drop", drop->number);
  return !*importing->list || api_switch_list(app, request, importing->list, error) ||
         fail_as(error, error->kind, "%s has been imported, but %s", file_name(importing->list),
                 error->text);
}

static bool begin_unpacking(App* app, Request* request, Error* error) {
  (void)error;
  return request_after_work(request, &app->copying, unpack, open_imported);
}

// The zip and its files are both there for a while.
static bool make_room(App* app, Request* request, Error* error) {
  (void)app;
  Importing* importing = request->context;
  return drop_prepare(importing->zip.drop, 2 * request->unread, error);
}

bool api_import_gig(App* app, Request* request, Error* error) {
  if (request->unread < 0) return fail_as(error, FAILED_NO_LENGTH, "a file must state its length");
  if (request->unread > LARGEST_GIG_BYTES) {
    return fail_as(error, FAILED_TOO_LARGE, "a gig's zip may have up to 64 GiB");
  }
  Importing* importing = *request->name || api_may_switch_list(app, error)
                             ? request_make_context(request, sizeof *importing, error)
                             : NULL;
  if (!importing) return false;
  request->clean_up = end_import;
  importing->zip.name = GIG_ZIP;
  importing->zip.next = begin_unpacking;
  importing->zip.drop = drops_begin(&app->drops, open_list_text(&app->list)->path, error);
  return importing->zip.drop &&
         request_after_work(request, &app->copying, make_room, upload_receive);
}
