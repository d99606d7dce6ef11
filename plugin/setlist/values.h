// Values as people type them: quoted or not, with comments, and with any decimal mark, whatever the
// locale. Not for the audio thread.
#pragma once

#include <stdbool.h>
#include <stdint.h>

/// Trims a text, and takes off any quotes around it.
char* value_unquote(char* text);

/// The first of some characters that is not within a quotation at the start, or NULL.
char* value_find_unquoted(char* text, const char* characters);

/// Ends a text at its last arrow, and returns what came after; or NULL.
char* value_cut_at_arrow(char* text);

// Each of these takes something from the start of a text, and the spaces after it.

/// In any case.
bool take_word(const char** text, const char* word);
bool take_whole(const char** text, int* number);
bool take_decimal(const char** text, double* number);
bool take_signed(const char** text, double* number);

/// "5", or "5-6" but not "6-5".
bool take_range(const char** text, int* first, int* last);

/// Reads a list such as "2, 10-12" or "drums" as a bit for each channel.
bool value_read_channels(const char* text, uint16_t* channels);

/// Whatever their case, and however their words are joined.
bool names_are_same(const char* a, const char* b);

/// A letter too many, too few or wrong, or two that have changed places.
bool name_is_slip_for(const char* typed, const char* name);
