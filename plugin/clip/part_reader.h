// Gives a song its drum part, from the drum channels of its MIDI file or from a file of its own.
// Not for the audio thread.
#pragma once

#include "clip/clip.h"

/// A song whose MIDI has no drum kit gets none.
bool part_from_clip(Clip* clip, Error* error);

/// `file` is a clip of that file alone. Its bars become the song's, unless that has written ones.
/// If it has bar times, its strokes go to those moments of the recording instead.
bool part_from_file(Clip* clip, const Clip* file, Error* error);

/// Gives a song that has a part the same in the order of an arranged chart.
bool part_arrange(Clip* clip, const Chart* chart, Error* error);

/// Marks its sections, and gives its chart as the controls' defaults have it.
Chart clip_written_chart(Clip* clip);

/// Whether the song says where each of its bars is, and has more than a meter to go by.
bool clip_has_written_bars(const Clip* clip);
