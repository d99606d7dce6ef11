// What the sound of two files says of whether they are of one song.
#pragma once

#include "app/content/track_sound.h"

bool lengths_agree(double a_s, double b_s);

/// They come together more than at other shifts.
bool attacks_agree(const TrackSound* a, const TrackSound* b);

/// The same, and for a good share of them: enough to overrule a difference in length.
bool attacks_coincide(const TrackSound* a, const TrackSound* b);

/// Each keeps a clear tempo, and those are not the same.
bool tempi_conflict(const TrackSound* a, const TrackSound* b);

/// Its attacks keep a clear tempo.
bool has_clear_tempo(const TrackSound* sound);

/// From -1 to 1.
double wave_correlation(const TrackSound* a, const TrackSound* b);

/// The share of either's power that the other's wave accounts for. It is near 0 for two stems, and
/// is a stem's share of a mix that has it.
double shared_power(const TrackSound* a, const TrackSound* b);
