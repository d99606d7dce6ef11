// The audio thread's side of loading: the texts that the user sets, the jobs that it asks of the
// loader, and what comes back. Real-time safe.
#pragma once

#include "session/session.h"
#include "session/song_request.h"

/// A value that is refused leaves the old one, and an error.
void loading_set_text(Session* session, Text text, const char* value);

/// The request's paths must end within their room.
void loading_request_song(Session* session, const SongRequest* request);

/// Gives each text's value. They last until the next call that changes the session, or `pads`.
void loading_texts(const Session* session, char pads[PADS_TEXT_SIZE], const char* values[TEXTS]);

/// Takes ownership of a job's result. MIDI cannot be sent between blocks, so it waits for the next.
void loading_receive(Session* session, LoadResult* result);

/// Takes up what has been restored and loaded. Call it early in each block.
void loading_collect(Session* session);

/// Asks for loading and freeing, and says why a clip is not heard. Call it late in a block.
void loading_ask(Session* session);
