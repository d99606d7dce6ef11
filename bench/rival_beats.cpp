// Prints a recording's beats as `forebeat beats` does, by aubio or by the Queen Mary tracker, each
// at its usual settings. aubio finds no bars, and the other is told that they have four beats.
//
//   rival-beats aubio|qm FILE
#include <aubio/aubio.h>
#include <dsp/onsets/DetectionFunction.h>
#include <dsp/tempotracking/DownBeat.h>
#include <dsp/tempotracking/TempoTrackV2.h>

#include <cstdio>
#include <cstring>
#include <sndfile.hh>
#include <vector>

namespace {

constexpr unsigned HOP = 512, WINDOW = 1024;
constexpr int BEATS_A_BAR = 4;

std::vector<float> read_mono(SndfileHandle& file) {
  const auto channels = static_cast<size_t>(file.channels());
  std::vector<float> piece(HOP * channels);
  std::vector<float> mono;
  while (file.readf(piece.data(), HOP) == HOP) {
    const size_t first = mono.size();
    mono.resize(first + HOP);
    for (size_t i = 0; i < piece.size(); i++) {
      mono[first + i / channels] += piece[i] / static_cast<float>(channels);
    }
  }
  return mono;
}

void by_aubio(std::vector<float>& mono, unsigned rate_hz) {
  aubio_tempo_t* tracker = new_aubio_tempo("default", WINDOW, HOP, rate_hz);
  fvec_t* beat = new_fvec(2);
  for (size_t i = 0; i < mono.size(); i += HOP) {
    const fvec_t hop = {HOP, &mono[i]};
    aubio_tempo_do(tracker, &hop, beat);
    if (beat->data[0] != 0) printf("%.3f\t0\n", aubio_tempo_get_last_s(tracker));
  }
  del_fvec(beat);
  del_aubio_tempo(tracker);
}

void by_queen_mary(const std::vector<float>& mono, float rate_hz) {
  DetectionFunction detector({HOP, WINDOW, DF_COMPLEXSD, 3, false, -1, -1});
  DownBeat bars(rate_hz, 16, HOP);
  bars.setBeatsPerBar(BEATS_A_BAR);
  std::vector<double> onsets;
  for (size_t i = 0; i + WINDOW <= mono.size(); i += HOP) {
    const std::vector<double> window(&mono[i], &mono[i] + WINDOW);
    onsets.push_back(detector.processTimeDomain(window.data()));
    bars.pushAudioBlock(&mono[i]);
  }
  TempoTrackV2 tracker(rate_hz, HOP);
  std::vector<double> periods(onsets.size());
  std::vector<double> tempi;
  std::vector<double> beats;
  tracker.calculateBeatPeriod(onsets, periods, tempi);
  tracker.calculateBeats(onsets, periods, beats);
  std::vector<int> downbeats;
  size_t length = 0;
  const float* slow = bars.getBufferedAudio(length);
  bars.findDownBeats(slow, length, beats, downbeats);
  int place = downbeats.empty() ? 0 : BEATS_A_BAR - downbeats[0];
  for (const double beat : beats) {
    printf("%.3f\t%d\n", (beat * HOP + WINDOW / 2.0) / rate_hz, place++ % BEATS_A_BAR + 1);
  }
}

}  // namespace

int main(int argc, char** argv) {
  SndfileHandle file(argc == 3 ? argv[2] : "");
  if (file.error()) {
    (void)fputs("usage: rival-beats aubio|qm FILE\n", stderr);
    return 1;
  }
  std::vector<float> mono = read_mono(file);
  if (!strcmp(argv[1], "aubio")) {
    by_aubio(mono, static_cast<unsigned>(file.samplerate()));
  } else {
    by_queen_mary(mono, static_cast<float>(file.samplerate()));
  }
  return 0;
}
