#include "app/api/upload.h"

#include "app/api/app.h"

static bool write_piece(App* app, Request* request, Error* error) {
  (void)app;
  Upload* upload = request->context;
  SafeFile* file = &upload->file;
  if (!file->file && !drop_open_file(upload->drop, upload->name, file, error)) return false;
  (void)fwrite(request->piece, 1, request->piece_size, file->file);
  return safe_file_flush(file, error) && (request->unread || safe_file_close(file, true, error));
}

static bool take_piece(App* app, Request* request, Error* error) {
  const Upload* upload = request->context;
  if (request->unread && request->is_abandoned) {
    return fail(error, "%.200s did not all arrive", upload->name);
  }
  return request_after_work(request, &app->copying, write_piece,
                            request->unread ? upload_receive : upload->next);
}

static bool take_whole(App* app, Request* request, Error* error) {
  (void)app;
  const Upload* upload = request->context;
  return drop_take_file(upload->drop, upload->name, request->body_path, error);
}

bool upload_receive(App* app, Request* request, Error* error) {
  const Upload* upload = request->context;
  return *request->body_path ? request_after_work(request, &app->copying, take_whole, upload->next)
                             : request_after_reading(request, take_piece, error);
}

void upload_end(Upload* upload) { safe_file_close(&upload->file, false, &(Error){0}); }
