// Has flite speak the vocabulary, and prints that as the C that speech/spoken_word.h declares.
//
//   write_words FLITE WAV_TO_USE
//
// With no FLITE, each word is silent.
#include <stdio.h>
#include <stdlib.h>

#include "speech/spoken_word.h"

enum { WAV_HEAD_BYTES = 44, MOST_FRAMES = 2 * LONGEST_WORD_FRAMES, LINE_SAMPLES = 32 };

// Of flite's voices, rms is the clearest. It is hurried, so that a number fits in a beat.
static int speak(const char* flite, const char* path, int word, float sound[MOST_FRAMES]) {
  char command[BUFSIZ];
  (void)snprintf(command, sizeof command,
                 "%s -voice rms --setf duration_stretch=%s -t '%s' -o '%s'", flite,
                 word < MOST_COUNTED ? "0.7" : "0.85", vocabulary_text(word), path);
  FILE* file = system(command) ? NULL : fopen(path, "rb");  // NOLINT(cert-env33-c): make gives it
  if (!file) return 0;
  int frames = 0;
  uint8_t bytes[WAV_HEAD_BYTES];
  for (size_t size = WAV_HEAD_BYTES; frames < MOST_FRAMES && fread(bytes, size, 1, file);
       size = 2) {
    if (size == 2) sound[frames++] = (int16_t)(bytes[1] << 8 | bytes[0]);
  }
  (void)fclose(file);
  (void)remove(path);
  return frames;
}

int main(int argc, char** argv) {
  static float sound[MOST_FRAMES];
  static int8_t samples[LONGEST_WORD_FRAMES];
  if (argc != 3) return EXIT_FAILURE;
  puts("#include \"speech/spoken_word.h\"\nconst SpokenWord SPOKEN_WORDS[WORD_COUNT] = {");
  for (int word = 0; word < WORD_COUNT; word++) {
    const int frames =
        *argv[1] ? spoken_word_cut(sound, speak(argv[1], argv[2], word, sound), samples) : 0;
    if (*argv[1] && !frames) {
      (void)fprintf(stderr, "write_words: %s did not say \"%s\"\n", argv[1], vocabulary_text(word));
      return EXIT_FAILURE;
    }
    printf("{(const int8_t[]){");
    for (int i = 0; i < frames; i++) printf(i % LINE_SAMPLES ? "%d," : "\n%d,", samples[i]);
    printf("0}, %d},\n", frames);
  }
  puts("};");
  return fflush(stdout) ? EXIT_FAILURE : EXIT_SUCCESS;
}
