// Writes people's own words so that a set list reads them back the same, and never as anything
// else, such as a comment or another key.
#pragma once

#include <stdio.h>

#include "setlist/listed_song.h"

enum { LINE_SIZE = PATH_SIZE + NAME_SIZE };

/// Makes one line of a text, as the parser would leave it, with no spaces around it.
void quoting_flatten(char* text);

/// A heading that is as like the title as one can be.
void quoting_title(const char* title, char heading[LINE_SIZE]);

// Each gives the value of one line, or returns false if there is no way to write it.

/// For a key that is a file. A part has no routing.
bool quoting_file(Key key, const char* name, Routing routing, char value[LINE_SIZE]);

/// Takes several sections only if none needs quotes. They have their bars if `times_s` is NULL.
bool quoting_sections(const Section* sections, const double* times_s, int count,
                      char value[LINE_SIZE]);

bool quoting_note(const char* note, char value[LINE_SIZE]);

/// Writes a line end and then the whole line for a file, unless its path is empty.
bool quoting_put_file(FILE* stream, NamedFile file, Error* error);
