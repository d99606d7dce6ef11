// M4A, AAC and WMA, by ffmpeg's libraries, since a browser cannot run its command.
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "base/text.h"
#include "decode/headers.h"
#include "system/mutex.h"
#include "system/path.h"

typedef struct {
  char url[PATH_SIZE + 8];
  AVFormatContext* container;  // or NULL until it is read
  AVStream* stream;
  AVCodecContext* decoder;
  AVPacket* packet;
  AVFrame* frame;
  int given;  // of that frame's own frames
} LibraryFile;

// The decoders make their tables when they are first opened.
static Mutex opening = MUTEX_UNLOCKED;

static void stop(LibraryFile* file) {
  avcodec_free_context(&file->decoder);
  avformat_close_input(&file->container);
  av_packet_free(&file->packet);
  av_frame_free(&file->frame);
}

static bool open_decoder(LibraryFile* file) {
  const AVCodec* codec = NULL;
  if (avformat_open_input(&file->container, file->url, NULL, NULL) || !file->container) {
    return false;
  }
  avformat_find_stream_info(file->container, NULL);
  const int index = av_find_best_stream(file->container, AVMEDIA_TYPE_AUDIO, -1, -1, &codec, 0);
  if (index < 0 || !(file->decoder = avcodec_alloc_context3(codec))) return false;
  file->stream = file->container->streams[index];
  file->decoder->pkt_timebase = file->stream->time_base;
  return avcodec_parameters_to_context(file->decoder, file->stream->codecpar) >= 0 &&
         !avcodec_open2(file->decoder, codec, NULL) && (file->packet = av_packet_alloc()) &&
         (file->frame = av_frame_alloc());
}

static bool start(LibraryFile* file) {
  mutex_lock(&opening);
  av_log_set_level(AV_LOG_QUIET);
  const bool has_started = open_decoder(file);
  mutex_unlock(&opening);
  if (!has_started) stop(file);
  return has_started;
}

static int read_packet(const LibraryFile* file) {
  int status = 0;
  do {
    av_packet_unref(file->packet);
    status = av_read_frame(file->container, file->packet);
  } while (!status && file->packet->stream_index != file->stream->index);
  return status;
}

// Its packets tell its length without being decoded.
static bool measure(LibraryFile* file, AudioInfo* info, Error* error) {
  if (!start(file)) return fail(error, NO_SOUND_FOUND);
  const AVDictionaryEntry* title = av_dict_get(file->container->metadata, "title", NULL, 0);
  if (title) text_import(info->title, NAME_SIZE, title->value, strlen(title->value));
  info->channels = file->decoder->ch_layout.nb_channels;
  info->rate_hz = file->decoder->sample_rate;
  double ticks = 0;
  double first = INFINITY;
  int status = 0;
  while (!(status = read_packet(file)) && !(file->packet->flags & AV_PKT_FLAG_CORRUPT)) {
    first = fmin(first, (double)file->packet->pts);
    ticks = fmax(ticks, (double)file->packet->pts + (double)file->packet->duration);
  }
  ticks -= clamp(first, 0, ticks);
  info->frames = llround(fmin(ticks * av_q2d(file->stream->time_base), 1e9) * info->rate_hz);
  stop(file);
  return (info->channels > 0 || fail(error, NO_SOUND_FOUND)) &&
         (status == AVERROR_EOF || fail(error, CUT_SHORT));
}

static bool open_file(CodecFile* file, Error* error) {
  LibraryFile* state = file->state = calloc(1, sizeof *state);
  if (!state) return fail_for_memory(error);
  (void)snprintf(state->url, sizeof state->url, "file:%s", file->path);
  if (wma_is_cut(file->descriptor)) return fail(error, CUT_SHORT);
  return header_read(file->descriptor, &file->info) || measure(state, &file->info, error);
}

// A packet that is damaged is left out, as the command leaves it.
static bool decode_frame(LibraryFile* file) {
  file->given = 0;
  int status = 0;
  while ((status = avcodec_receive_frame(file->decoder, file->frame)) && status != AVERROR_EOF) {
    const bool has_packet = !read_packet(file);
    if (avcodec_send_packet(file->decoder, has_packet ? file->packet : NULL) && !has_packet) break;
  }
  return !status;
}

// All of these decoders keep the channels apart.
static float sample_of(const AVFrame* frame, int channel, int i) {
  const void* samples = frame->extended_data[min_int(channel, frame->ch_layout.nb_channels - 1)];
  return frame->format == AV_SAMPLE_FMT_FLTP   ? ((const float*)samples)[i]
         : frame->format == AV_SAMPLE_FMT_S16P ? (float)((const int16_t*)samples)[i] * 0x1p-15F
                                               : (float)((const int32_t*)samples)[i] * 0x1p-31F;
}

static int read_frames(CodecFile* file, float* samples, int frames) {
  LibraryFile* state = file->state;
  if (!state->container && !start(state)) return 0;
  const AVFrame* frame = state->frame;
  while (state->given == frame->nb_samples) {
    if (!decode_frame(state)) return 0;
  }
  if (frame->sample_rate != file->info.rate_hz) return 0;
  frames = min_int(frames, frame->nb_samples - state->given);
  for (int i = 0; i < frames; i++, state->given++) {
    for (int channel = 0; channel < file->info.channels; channel++) {
      *samples++ = sample_of(frame, channel, state->given);
    }
  }
  return frames;
}

static void close_file(CodecFile* file) {
  if (file->state) stop(file->state);
  free(file->state);
}

// Here each has its own decoder, which costs nothing to start.
void ffmpeg_codec_start(CodecFile* const* files, int count) { (void)files, (void)count; }

const Codec FFMPEG_CODEC = {open_file, read_frames, NULL, close_file};
