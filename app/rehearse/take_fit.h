// Whether a take is a playing of its song. Each complains, with the reason, if it returns false.
#pragma once

#include "app/rehearse/played_song.h"

/// It has enough drumming, with a beat.
bool take_has_beat(const DrumTake* take, const TakeBeats* beats, Error* error);

/// It has the tempo, meter and length that are written, as far as any are.
bool take_fits(const PlayedSong* song, const Expectation* expected, const char* title,
               Error* error);
