// The words that the spoken cues have, and which of them stands for a section's name.
#pragma once

/// Each is an index. The first are the numbers from one.
enum { MOST_COUNTED = 12, WORD_NEXT = MOST_COUNTED, WORD_ENDING, WORD_VERSE, WORD_COUNT = 36 };

/// As the voice is to read it.
const char* vocabulary_text(int word);

/// WORD_NEXT for a name that it has no word for. Not for the audio thread.
int vocabulary_find(const char* section_name);
