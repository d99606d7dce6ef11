// The audio thread's side of loading: the texts that the user sets, the jobs that it asks of the
// loader, and what comes back. Real-time safe.
#pragma once

#include "session/session.h"

/// A value that is refused leaves the old one, and an error.
void loading_set_text(Session* session, Text text, const char* value);

/// Opens a set list at a song, from 0. Given again, a list is read again, and keeps its own place.
/// `last_good` is a copy for if it cannot be read, shorter than SHORT_PATH_SIZE; or empty.
void loading_open_list(Session* session, const char* path, const char* last_good, int song);

/// Gives each text's value. They last until the next call that changes the session, or `pads`.
void loading_texts(const Session* session, char pads[PADS_TEXT_SIZE], const char* values[TEXTS]);

/// Takes ownership of a job's result. MIDI cannot be sent between blocks, so it waits for the next.
void loading_receive(Session* session, LoadResult* result);

/// Takes up what has been restored and loaded. Call it early in each block.
void loading_collect(Session* session);

/// Asks for loading and freeing, and says why a clip is not heard. Call it late in a block.
void loading_ask(Session* session);
