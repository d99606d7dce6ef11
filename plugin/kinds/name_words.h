// The words of a track's name. Not for the audio thread.
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { MOST_NAME_WORDS = 64, WORD_SIZE = 48 };

typedef struct {
  char text[WORD_SIZE];  ///< as text_fold() leaves it
  size_t start;          ///< in the name
} Word;

typedef struct {
  int count;
  Word at[MOST_NAME_WORDS + 1];  ///< the last has only a start: where the name ends
} NameWords;

/// A word is all letters or all digits, and "LeadVox" is two.
NameWords name_words(const char* name, size_t size);

/// The same for a file's name, without its folder and its ending.
NameWords name_words_of_file(const char* path);

/// Whether a list has a word, or its singular. Each has a space before and after it there.
bool word_is_in(const char* list, const char* word);
