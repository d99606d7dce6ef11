#include "setlist/clip_files.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "base/text.h"
#include "system/file.h"

static FileKind kind_by_content(const char* path) {
  static const char* const AUDIO[] = {"RIFF", "RF64", "fLaC", "OggS", "ID3", "FORM", "caff"};
  char head[13] = "";
  FileBytes file;
  if (!file_read(path, sizeof head - 1, &file)) memcpy(head, file.bytes, file.size);
  free(file.bytes);
  if (!file.size || !strncmp(head, "MThd", 4) || !strcmp(head + 8, "RMID")) return FILE_MIDI;
  for (int i = 0; i < COUNT_OF(AUDIO); i++) {
    if (!strncmp(head, AUDIO[i], strlen(AUDIO[i]))) return FILE_AUDIO;
  }
  return strncmp(head + 4, "ftypM4", 6) != 0 ? FILE_TEXT : FILE_AUDIO;
}

FileKind file_kind_by_name(const char* path) {
  static const char* const MIDI[] = {".mid", ".midi", ".kar", ".rmi", ".smf", NULL};
  static const char* const AUDIO[] = {".wav",  ".flac", ".ogg",  ".oga", ".opus", ".mp3",
                                      ".aiff", ".aif",  ".aifc", ".caf", ".w64",  ".m4a",
                                      ".mp4",  ".aac",  ".wma",  NULL};
  const char* ending = file_ending(path);
  if (is_among(ending, MIDI)) return FILE_MIDI;
  return is_among(ending, AUDIO) ? FILE_AUDIO : FILE_TEXT;
}

FileKind file_kind(const char* path) {
  static const char* const TEXT[] = {".txt", ".ini", NULL};
  const FileKind kind = file_kind_by_name(path);
  return kind != FILE_TEXT || is_among(file_ending(path), TEXT) ? kind : kind_by_content(path);
}

bool file_is_lyrics(const char* path) {
  return is_among(file_ending(path),
                  (const char*[]){".lrc", ".cho", ".chopro", ".chordpro", ".crd", ".pro", NULL});
}

void file_name_companion(const char* audio_path, char path[PATH_SIZE]) {
  const int length = (int)(file_ending(audio_path) - audio_path);
  (void)snprintf(path, PATH_SIZE, "%.*s.mid", length, audio_path);
}

bool file_find_companion(const char* audio_path, char found[PATH_SIZE]) {
  static const char* const ENDINGS[] = {".mid", ".midi"};
  const char* stem = file_name(audio_path);
  for (int i = 0; i < COUNT_OF(ENDINGS); i++) {
    char name[PATH_SIZE];
    (void)snprintf(name, sizeof name, "%.*s%s", (int)(file_ending(stem) - stem), stem, ENDINGS[i]);
    if (file_find_beside(audio_path, name, found)) return true;
  }
  return false;
}

void clip_files_pair(ClipFiles* files) {
  char beside[PATH_SIZE];
  if (!*files->path || file_kind(files->path) != FILE_AUDIO) {
    *files->midi_path = '\0';
  } else if (file_find_companion(files->path, beside)) {
    memcpy(files->midi_path, beside, PATH_SIZE);
  }
}
