#include "kinds/stem_kind.h"

#include <string.h>

#include "base/text.h"

static const struct {
  const char *name, *words;
} KINDS[STEM_KINDS] = {
    [STEM_UNKNOWN] = {"", ""},
    [STEM_DRUMS] = {"drums",
                    " drum drumkit drumset drummer drm kit kick snare hat hihat hh tom overhead"
                    " cymbal bassdrum bateria batteria batterie schlagzeug trummor trommer"
                    " барабаны ударные ドラム ドラムス 드럼 鼓 "},
    [STEM_PERCUSSION] = {"percussion",
                         " percussion percussionist perc clap clave conga bongo cowbell shaker tamb"
                         " tambourine timbale djembe cajon percusion percussao percussioni"
                         " perkussion перкуссия パーカッション "},
    [STEM_BASS] = {"bass",
                   " bass bassist bassline sub bajo baixo basse basso бас ベース 베이스 贝斯 "},
    [STEM_GUITAR] = {"guitar",
                     " guitar guitarist gtr git eg ag guitarra guitare gitarre gitaar gitarr"
                     " chitarra violao гитара ギター 기타 吉他 "},
    [STEM_KEYS] =
        {"keys",
         " key keyboard keyboardist pianist piano pno organ hammond rhodes wurli"
         " wurlitzer clav clavinet synth synthesizer pad arp teclado clavier tastiere"
         " klavier orgel organo orgue клавиши пианино ピアノ キーボード 피아노 键盘 钢琴 "},
    [STEM_LEAD_VOCAL] = {"lead vocal",
                         " vocal vocalist singer voice vox voc lv leadvocal leadvox melody voz voix"
                         " voce gesang chant вокал голос ボーカル 보컬 人声 "},
    [STEM_BACKING_VOCALS] = {"backing vocals",
                             " bgv bv bvox bgvox backingvocal choir harmony harmonies coro cori"
                             " choeur хор コーラス 코러스 "},
    [STEM_OTHER] = {"other",
                    " other accordion banjo bell brass cello fiddle flute fx harmonica harp horn"
                    " mandolin orchestra sax saxophone sfx string trombone trumpet ukulele viola"
                    " violin wind "},
    [STEM_CLICK] = {"click",
                    " click clicktrack clic clk klick metronome metronom metronomo metro клик"
                    " метроном クリック 클릭 "},
    [STEM_GUIDE] = {"guide", " guide cue slate count countin countoff talkback guia ガイド "},
    [STEM_TIMECODE] = {"timecode", " timecode ltc smpte "},
    [STEM_MIX] = {"mix", " mix master mastered mixdown mixture fullmix original reference "},
};

static const char VAGUE[] =
    " backing track music band playback instrumental accompaniment stem loop sample seq ";
// These may stand among the words of a stem.
static const char FILLERS[] =
    " acoustic and background bg bpm custom electric fps full hi intro lead left main mono only"
    " player rhythm right solo stereo in the whole ";
static const char BEHIND[] = " backing background bg harmony ";  // before a word for a voice
static const char WITHOUT[] = " no without minus wo sans sin ohne senza без ";
static const char WITH[] = " with plus w ";

const char* stem_kind_name(StemKind kind) { return KINDS[kind].name; }

static StemKind kind_of_word(const char* word) {
  StemKind kind = STEM_KINDS - 1;
  while (kind != STEM_UNKNOWN && !word_is_in(KINDS[kind].words, word)) kind--;
  return kind;
}

// A word, as the one before it colours it: "backing vocals", "bass guitar", "time code".
static StemKind kind_at(const NameWords* words, int index) {
  const char* word = words->at[index].text;
  const char* before = index ? words->at[index - 1].text : "";
  const StemKind kind = kind_of_word(word);
  if (kind == STEM_LEAD_VOCAL && word_is_in(BEHIND, before)) return STEM_BACKING_VOCALS;
  if (word_is_in(" guitar gtr synth ", word) && !strcmp(before, "bass")) return STEM_BASS;
  if (kind == STEM_DRUMS && !strcmp(before, "steel")) return STEM_PERCUSSION;
  return !strcmp(word, "code") && !strcmp(before, "time") ? STEM_TIMECODE : kind;
}

// "Guide vocal" is a guide, and "Drum mix" is drums. Of two instruments, the later counts.
static int rank_of(StemKind kind) {
  static const int RANKS[STEM_KINDS] = {
      [STEM_MIX] = -1, [STEM_UNKNOWN] = -2, [STEM_GUIDE] = 1, [STEM_CLICK] = 2};
  return RANKS[kind];
}

static bool is_mark(const char* word) { return is_digit(*word) || !word[1]; }

// "No drums" is the rest of a song, but "with click" is another mix of it.
NamedKind stem_kind_at_end(const NameWords* words, int end) {
  const NamedKind nothing = {.first = end};
  NamedKind named = nothing;
  for (int i = end - 1; i >= 0; i--) {
    const char* word = words->at[i].text;
    if (named.kind && word_is_in(WITH, word)) return nothing;
    if (named.kind && word_is_in(WITHOUT, word)) {
      return (NamedKind){STEM_OTHER, true, i, named.kind};
    }
    const StemKind own = kind_at(words, i);
    const bool is_vague = !own && word_is_in(VAGUE, word);
    const bool is_first_half =
        i + 1 < end && kind_at(words, i + 1) == STEM_TIMECODE && !own && !strcmp(word, "time");
    if (!own && !is_vague && !is_first_half && !is_mark(word) && !word_is_in(FILLERS, word)) break;
    if (own && (named.is_vague || rank_of(own) > rank_of(named.kind))) {
      named = (NamedKind){.kind = own, .first = i};
    }
    if (is_vague && !named.kind) named = (NamedKind){STEM_OTHER, true, i, STEM_UNKNOWN};
    if (!is_mark(word)) named.first = i;
  }
  return named.kind ? named : nothing;
}

StemKind stem_kind_of_name(const NameWords* words) {
  const NamedKind last = stem_kind_at_end(words, words->count);
  for (int end = last.first; !last.kind && end > 0; end--) {
    const NamedKind earlier = stem_kind_at_end(words, end);
    if (kind_is_instrument(earlier.kind)) return earlier.kind;
  }
  return last.kind;
}

// Of "bass guitar", only the last word is read.
static bool read_item(const char* text, size_t size, StemKinds* kinds) {
  const NameWords words = name_words(text, size);
  for (int i = 0; i < words.count; i++) {
    const char* word = words.at[i].text;
    const StemKind next = i + 1 < words.count ? kind_at(&words, i + 1) : STEM_UNKNOWN;
    const StemKind kind = kind_at(&words, i);
    if (next && (word_is_in(FILLERS, word) || word_is_in(BEHIND, word))) continue;
    if (!kind && !word_is_in(" and player ", word)) return false;
    if (kind) *kinds |= (StemKinds)(1U << kind);
  }
  return true;
}

bool stem_kinds_read(const char* text, StemKinds* kinds) {
  *kinds = 0;
  if (is_among(text, (const char*[]){"none", "nobody", "no one", "off", "no", NULL})) return true;
  for (size_t size = 0; *text; text += size + !!text[size]) {
    size = strcspn(text, ",;+&/");
    if (!read_item(text, size, kinds)) return false;
  }
  return *kinds != 0;
}
