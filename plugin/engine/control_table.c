// Symbols, order and ranges are for ever once released: tests/fixtures holds them.
#include <stddef.h>

#include "engine/controls.h"
#include "listen/pads.h"
#include "setlist/set_list.h"

const GroupName GROUPS[GROUP_COUNT] = {
    {"main", "Main"},         {"follow", "Follow"}, {"commands", "Commands"},
    {"play", "Play"},         {"send", "OSC"},      {"listen", "Listen"},
    {"interval", "Interval"}, {"sound", "Sound"},   {"status", "Status"},
};

static const char* const MODES[] = {"Beat", "Interval", NULL};
static const char* const PLAYERS[] = {"None", "Click", "Shadow", "Bass", "Backing", NULL};
static const char* const SUBDIVISIONS[] = {"Beats", "Eighths", "Triplets", "Sixteenths", NULL};
static const char* const PROFILES[] = {"Visuals", "Resolume", "QLC+", NULL};
static const char* const STARTS[] = {"Playing", "Count-in", "Arm", NULL};
static const char* const SOURCES[] = {"Both", "MIDI", "Microphone", NULL};
static const char* const LOOPS[] = {"Off", "On", "Auto", NULL};
static const char* const OUTPUTS[] = {"Stereo", "Split", "4", "6", "8", NULL};
static const char* const FRAME_RATES[] = {
    "Off", "", "", "", "", "", "", "", "",          "",          "", "", "", "", "",          "",
    "",    "", "", "", "", "", "", "", "24 frames", "25 frames", "", "", "", "", "30 frames", NULL};
static const char* const SPARE_OUTPUTS[] = {"Off",      "",         "",         "",         "",
                                            "Output 5", "Output 6", "Output 7", "Output 8", NULL};
static const char* const ANY[] = {"Any", NULL};
static const char* const BY_FILE[] = {"By the file", NULL};
static const char* const NONE[] = {"None", NULL};
static const char* const NONE_OR_ANY[] = {"None", "Any", NULL};
static const char* const OFF[] = {"Off", NULL};
static const char* const ROLE_LABELS[] = {
    "Off",          "Tap",          "Beat one",      "Half",      "Double", "Hold",
    "Stop",         "Gate",         "Kick",          "Snare",     "Hi-hat", "Hi-hat pedal",
    "Tom",          "Ride",         "Crash",         "Forget",    "Arm",    "Repeat",
    "Next section", "Last section", "Previous song", "Next song", "Go",     NULL};
static const char* const STATES[] = {"Listening", "Counting in", "Following",
                                     "Coasting",  "Holding",     NULL};

const StageButton STAGE_BUTTONS[] = {
    {ROLE_PREVIOUS_SONG, {"ArrowLeft", "PageUp"}},
    {ROLE_GO, {" ", "Enter"}},
    {ROLE_ARM, {"a"}},
    {ROLE_STOP, {"Escape", "s"}},
    {ROLE_REPEAT, {"ArrowUp", "r"}},
    {ROLE_NEXT_SECTION, {"ArrowDown"}},
    {ROLE_LAST_SECTION, {"End"}},
    {ROLE_NEXT_SONG, {"ArrowRight", "PageDown"}},
    {0},
};

enum { MOST_BEATS_SHOWN = 2 * LONGEST_BAR };

#define IN(field) offsetof(Settings, field)
#define PRESS(command) IN(pressed[ROLE_##command])
#define OUT(field) offsetof(Status, field)

// clang-format off
const Control CONTROLS[] = {
  {"enabled", "Enabled", GROUP_MAIN, KIND_TOGGLE, IN(enabled), 0, 1, 1, UNIT_NONE,
   "Off is bypass: the song ends, its notes are released, and input passes unchanged.", NULL},
  {"mode", "Mode", GROUP_MAIN, KIND_CHOICE, IN(mode), 0, 1, MODE_BEAT, UNIT_NONE,
   "Beat follows a whole kit. Interval learns the time from one onset to the next.", MODES},
  {"lead_ms", "Lead", GROUP_MAIN, KIND_REAL, IN(lead_ms), -50, 250, 0, UNIT_MS,
   "How early notes and clock are sent. Set it to the latency of what they drive.", NULL},
  {"thru", "Thru", GROUP_MAIN, KIND_TOGGLE, IN(thru), 0, 1, 0, UNIT_NONE,
   "Passes the input to the output, but for its clock while MIDI clock is on.", NULL},
  {"freeze", "Freeze", GROUP_MAIN, KIND_TOGGLE, IN(freeze), 0, 1, 0, UNIT_NONE,
   "Stops learning the groove or interval. In Beat mode it also plays on through silence.", NULL},
  {"reset", "Reset", GROUP_MAIN, KIND_TRIGGER, IN(reset), 0, 1, 0, UNIT_NONE,
   "Forgets the tempo and groove, and listens afresh.", NULL},
  {"freewheel", "Freewheel", GROUP_MAIN, KIND_TOGGLE, IN(freewheel), 0, 1, 0, UNIT_NONE,
   "Set by the host while it exports. No OSC is sent then, and no time counts as lost.", NULL},

  {"beats_per_bar", "Beats a bar", GROUP_FOLLOW, KIND_INTEGER, IN(style.beats_per_bar), 2, MOST_BEATS, 4, UNIT_BEATS,
   "The length of the bar, unless the clip says. For 6/8, choose 2 and turn Compound on.", NULL},
  {"compound", "Compound", GROUP_FOLLOW, KIND_TOGGLE, IN(style.compound), 0, 1, 0, UNIT_NONE,
   "The beat divides in three, as in 6/8 and 12/8. Swing needs no setting.", NULL},
  {"bpm_min", "Slowest", GROUP_FOLLOW, KIND_REAL, IN(style.bpm_min), SLOWEST_BPM, FASTEST_BPM, SLOWEST_BPM, UNIT_BPM,
   "The slowest tempo to consider. Raise it if the beat comes at half speed.", NULL},
  {"bpm_max", "Fastest", GROUP_FOLLOW, KIND_REAL, IN(style.bpm_max), SLOWEST_BPM, FASTEST_BPM, FASTEST_BPM, UNIT_BPM,
   "The fastest tempo to consider. Above 240, a song must be counted in.", NULL},
  {"tightness", "Tightness", GROUP_FOLLOW, KIND_REAL, IN(style.tightness), 0, 1, 0.5F, UNIT_NONE,
   "Low keeps a steady pulse. High follows every push and drag.", NULL},
  {"coast_bars", "Coast", GROUP_FOLLOW, KIND_INTEGER, IN(coast_bars), 1, 32, 2, UNIT_BARS,
   "How many silent bars a loop plays through before it falls silent and keeps its place.", NULL},
  {"host_tempo", "Host tempo hint", GROUP_FOLLOW, KIND_TOGGLE, IN(host_tempo), 0, 1, 0, UNIT_NONE,
   "Expects a song to start near the host's tempo.", NULL},

  {"tap", "Tap", GROUP_COMMANDS, KIND_TRIGGER, PRESS(TAP), 0, 1, 0, UNIT_NONE,
   "Three taps or more set the beat. From rest, the first tap is beat one.", NULL},
  {"beat_one", "Beat one", GROUP_COMMANDS, KIND_TRIGGER, PRESS(BEAT_ONE), 0, 1, 0, UNIT_NONE,
   "Says that this is the first beat of the bar.", NULL},
  {"half", "Half", GROUP_COMMANDS, KIND_TRIGGER, PRESS(HALF), 0, 1, 0, UNIT_NONE,
   "Halves the tempo, if the range allows.", NULL},
  {"double", "Double", GROUP_COMMANDS, KIND_TRIGGER, PRESS(DOUBLE), 0, 1, 0, UNIT_NONE,
   "Doubles the tempo, if the range allows.", NULL},
  {"hold", "Hold", GROUP_COMMANDS, KIND_TOGGLE, IN(hold), 0, 1, 0, UNIT_NONE,
   "Keeps the present tempo, whatever is played and through any silence.", NULL},
  {"stop", "Stop", GROUP_COMMANDS, KIND_TRIGGER, PRESS(STOP), 0, 1, 0, UNIT_NONE,
   "Ends the song now. The next begins after a pause, a count-in or taps.", NULL},
  {"learn", "Learn a pad", GROUP_COMMANDS, KIND_CHOICE, IN(learn), 0, ROLES - 1, 0, UNIT_NONE,
   "Choose a role, then hit the pad or footswitch that is to have it.", ROLE_LABELS},

  {"player", "Player", GROUP_PLAY, KIND_CHOICE, IN(player), 0, 4, PLAYER_CLICK, UNIT_NONE,
   "Which notes Beat mode plays. None also silences Interval mode's note.", PLAYERS},
  {"out_channel", "Channel", GROUP_PLAY, KIND_INTEGER, IN(notes.channel), 1, 16, 10, UNIT_NONE,
   "The channel of the notes. A backing clip keeps its own channels.", NULL},
  {"note", "Note", GROUP_PLAY, KIND_INTEGER, IN(notes.note), 0, 127, 76, UNIT_NOTE,
   "The click's note on downbeats, and Interval mode's note.", NULL},
  {"beat_note", "Beat note", GROUP_PLAY, KIND_INTEGER, IN(notes.beat_note), 0, 127, 77, UNIT_NOTE,
   "The click's note on other beats and, softer, on subdivisions.", NULL},
  {"velocity", "Velocity", GROUP_PLAY, KIND_INTEGER, IN(notes.velocity), 1, 127, 100, UNIT_NONE,
   "Of the click and Interval mode's note. For the bass, a percentage of its level.", NULL},
  {"length_ms", "Length", GROUP_PLAY, KIND_REAL, IN(notes.length_ms), 1, 2000, 50, UNIT_MS,
   "How long each note lasts.", NULL},
  {"subdivision", "Subdivision", GROUP_PLAY, KIND_CHOICE, IN(subdivision), 1, 4, 1, UNIT_NONE,
   "Clicks between the beats. Eighths and sixteenths swing as the drummer does.", SUBDIVISIONS},
  {"sureness", "Sureness", GROUP_PLAY, KIND_REAL, IN(sureness), 0.05F, 0.95F, 0.4F, UNIT_NONE,
   "How likely a hit must be for the shadow, the bass and OSC to play it.", NULL},
  {"chord_channel", "Keyboard channel", GROUP_PLAY, KIND_INTEGER, IN(chord_channel), 0, 16, 0, UNIT_NONE,
   "Chords held on this channel give the bass its notes, and are not heard as drums.", OFF},
  {"root", "Root", GROUP_PLAY, KIND_INTEGER, IN(root), 12, 72, 33, UNIT_NOTE,
   "The bass note while no chord is held.", NULL},
  {"loop", "Loop", GROUP_PLAY, KIND_CHOICE, IN(loop), 0, LOOP_AUTO, LOOP_AUTO, UNIT_NONE,
   "On repeats the clip. Off plays it once, through any silence, as Auto does if it has sections or lasts over a minute.", LOOPS},
  {"clock", "MIDI clock", GROUP_PLAY, KIND_TOGGLE, IN(clock.on), 0, 1, 0, UNIT_NONE,
   "Sends 24 ticks a beat, with Start, Stop, Continue and song position.", NULL},

  {"osc", "OSC", GROUP_OSC, KIND_TOGGLE, IN(osc), 0, 1, 0, UNIT_NONE,
   "Sends OSC messages over UDP.", NULL},
  {"osc_profile", "OSC profile", GROUP_OSC, KIND_CHOICE, IN(osc_profile), 0, 2, PROFILE_VISUALS, UNIT_NONE,
   "Visuals sends Forebeat's own addresses. Resolume sets its tempo. QLC+ works its buttons.", PROFILES},
  {"osc_lead_ms", "OSC lead", GROUP_OSC, KIND_REAL, IN(osc_lead_ms), -50, 250, 0, UNIT_MS,
   "How early OSC is sent. Set it to the latency of the projector or lights.", NULL},
  {"osc_port", "OSC port", GROUP_OSC, KIND_INTEGER, IN(osc_port), 1, 65535, 9000, UNIT_NONE,
   "The receiver's UDP port.", NULL},
  {"osc_ip_1", "OSC address 1", GROUP_OSC, KIND_INTEGER, IN(osc_ip[0]), 0, 255, 0, UNIT_NONE,
   "First number of an IPv4 address. At 0 the typed host is used, or this computer.", OFF},
  {"osc_ip_2", "OSC address 2", GROUP_OSC, KIND_INTEGER, IN(osc_ip[1]), 0, 255, 0, UNIT_NONE,
   "Second number of the IPv4 address.", NULL},
  {"osc_ip_3", "OSC address 3", GROUP_OSC, KIND_INTEGER, IN(osc_ip[2]), 0, 255, 0, UNIT_NONE,
   "Third number of the IPv4 address.", NULL},
  {"osc_ip_4", "OSC address 4", GROUP_OSC, KIND_INTEGER, IN(osc_ip[3]), 0, 255, 1, UNIT_NONE,
   "Fourth number of the IPv4 address.", NULL},

  {"in_channel", "Input channel", GROUP_LISTEN, KIND_INTEGER, IN(filter.channel), 0, 16, 0, UNIT_NONE,
   "The channel to listen to.", ANY},
  {"note_low", "Lowest note", GROUP_LISTEN, KIND_INTEGER, IN(filter.note_low), 0, 127, 0, UNIT_NOTE,
   "Lower notes are not heard.", NULL},
  {"note_high", "Highest note", GROUP_LISTEN, KIND_INTEGER, IN(filter.note_high), 0, 127, 127, UNIT_NOTE,
   "Higher notes are not heard.", NULL},
  {"min_velocity", "Softest hit", GROUP_LISTEN, KIND_INTEGER, IN(filter.min_velocity), 1, 127, 1, UNIT_NONE,
   "Softer notes are not heard.", NULL},
  {"guard_ms", "Retrigger guard", GROUP_LISTEN, KIND_REAL, IN(filter.guard_ms), 0, 1000, 30, UNIT_MS,
   "A second trigger this soon after a hit is not heard.", NULL},

  {"alpha", "Learning rate", GROUP_INTERVAL, KIND_REAL, IN(alpha), 0, 1, 0.5F, UNIT_NONE,
   "The paper's alpha: the share of each correction that is kept.", NULL},
  {"beta", "Noise", GROUP_INTERVAL, KIND_REAL, IN(beta), 0, 1, 0, UNIT_NONE,
   "The paper's beta: the spread of responses, as a share of the interval.", NULL},
  {"theta", "Threshold", GROUP_INTERVAL, KIND_REAL, IN(theta), 0.05F, 1, 1, UNIT_NONE,
   "The paper's theta: the share of the interval after which it responds.", NULL},
  {"falling_alpha", "Learning rate 1/i", GROUP_INTERVAL, KIND_TOGGLE, IN(falling_alpha), 0, 1, 0, UNIT_NONE,
   "Averages all intervals since the last reset, in place of a constant learning rate.", NULL},
  {"arithmetic", "Arithmetic mean", GROUP_INTERVAL, KIND_TOGGLE, IN(arithmetic), 0, 1, 0, UNIT_NONE,
   "Learns the arithmetic mean of the intervals, not the harmonic.", NULL},
  {"forgiving", "Musician's rules", GROUP_INTERVAL, KIND_TOGGLE, IN(forgiving), 0, 1, 1, UNIT_NONE,
   "Learns the first interval at once, ignores pauses, and answers early onsets too.", NULL},
  {"per_note", "Each note apart", GROUP_INTERVAL, KIND_TOGGLE, IN(per_note), 0, 1, 0, UNIT_NONE,
   "Gives each note an integrator of its own, which answers on that note.", NULL},
  {"generate", "Keep playing", GROUP_INTERVAL, KIND_TOGGLE, IN(generate), 0, 1, 0, UNIT_NONE,
   "Goes on at the learned interval when the input stops.", NULL},
  {"gate", "Gate", GROUP_INTERVAL, KIND_TOGGLE, IN(gate), 0, 1, 1, UNIT_NONE,
   "The paper's stimulus x. While it is off, time stands still.", NULL},
  {"seed", "Seed", GROUP_INTERVAL, KIND_INTEGER, IN(seed), 0, 65535, 1, UNIT_NONE,
   "The same seed and input give the same noise, from the next reset on.", NULL},

  {"bpm", "Tempo", GROUP_STATUS, KIND_REAL, OUT(bpm), 0, 6000, 0, UNIT_BPM,
   "The tempo, or 0 while there is none.", NULL},
  {"confidence", "Confidence", GROUP_STATUS, KIND_REAL, OUT(confidence), 0, 1, 0, UNIT_NONE,
   "How sure it is of the beat. It fades in silence.", NULL},
  {"state", "State", GROUP_STATUS, KIND_CHOICE, OUT(state), 0, 4, 0, UNIT_NONE,
   "What the follower is doing.", STATES},
  {"bar", "Bar", GROUP_STATUS, KIND_INTEGER, OUT(bar), 0, 1000000, 0, UNIT_BARS,
   "The bar of the song, from 1, or 0 before its first downbeat.", NULL},
  {"beat", "Beat", GROUP_STATUS, KIND_INTEGER, OUT(beat), 0, MOST_BEATS_SHOWN, 0, UNIT_BEATS,
   "The beat in the bar, from 1, or 0 while there is none.", NULL},
  {"phase", "Phase", GROUP_STATUS, KIND_REAL, OUT(phase), 0, 1, 0, UNIT_NONE,
   "The integrator's ramp: 0 at a beat or onset, 1 at the next.", NULL},
  {"elapsed_s", "Elapsed", GROUP_STATUS, KIND_REAL, OUT(elapsed_s), 0, 3600, 0, UNIT_S,
   "The time since the last beat or onset, as the ramp tells it.", NULL},
  {"remaining_s", "Remaining", GROUP_STATUS, KIND_REAL, OUT(remaining_s), 0, 3600, 0, UNIT_S,
   "The time to the next beat or onset, as the ramp tells it.", NULL},
  {"error_ms", "Timing error", GROUP_STATUS, KIND_REAL, OUT(error_ms), -1000, 1000, 0, UNIT_MS,
   "How late the drummer is against the prediction. Negative is pushing.", NULL},

  {"anchor", "Anchor", GROUP_FOLLOW, KIND_REAL, IN(anchor), 0, 1, 0, UNIT_NONE,
   "Leans against a drift from the song's tempo, for a drummer who hears the output.", NULL},
  {"count_beats", "Count-in", GROUP_FOLLOW, KIND_INTEGER, IN(count_beats), 0, 4 * MOST_BEATS, 0, UNIT_BEATS,
   "Beats from the count's first click to the first downbeat. Below 2, it works that out.", ANY},
  {"start", "Start on", GROUP_FOLLOW, KIND_CHOICE, IN(start), 0, 2, 0, UNIT_NONE,
   "What may start a song: any steady playing, only a count-in or taps, or nothing until Arm.", STARTS},
  {"arm", "Arm", GROUP_COMMANDS, KIND_TRIGGER, PRESS(ARM), 0, 1, 0, UNIT_NONE,
   "Lets one song start, when Start on is Arm. Stop takes it back.", NULL},
  {"clock_restart", "Clock restarts", GROUP_PLAY, KIND_TOGGLE, IN(clock.restart), 0, 1, 0, UNIT_NONE,
   "For devices that ignore song position: they get Start on a downbeat, and never Continue.", NULL},
  {"clock_ticking", "Clock ticks on", GROUP_PLAY, KIND_TOGGLE, IN(clock.ticking), 0, 1, 0, UNIT_NONE,
   "Keeps the ticks going between songs, at the last tempo, for delays and arpeggiators.", NULL},
  {"click_db", "Click level", GROUP_SOUND, KIND_REAL, IN(click_db), -60, 0, -12, UNIT_DB,
   "How loud the click is. It also sets Interval mode's note.", OFF},
  {"clip_db", "Backing level", GROUP_SOUND, KIND_REAL, IN(clip_db), -60, 6, 0, UNIT_DB,
   "How loud a recording is in the hall, and on the stems' outputs.", OFF},
  {"clip_bpm", "Clip tempo", GROUP_SOUND, KIND_REAL, IN(recording.bpm), 0, 400, 0, UNIT_BPM,
   "The tempo of an audio clip that is in no set list. At 0, the file must say.", BY_FILE},
  {"clip_start_s", "Clip start", GROUP_SOUND, KIND_REAL, IN(recording.start_s), 0, 60, 0, UNIT_S,
   "The time of the first downbeat of an audio clip that is in no set list.", NULL},
  {"mute", "Mute", GROUP_PLAY, KIND_INTEGER, IN(mutes), 0, 65535, 0, UNIT_NONE,
   "The clip's channels that are not played: 1 for channel 1, plus 2 for 2, 4 for 3, and so on.", NONE},
  {"repeat", "Repeat", GROUP_COMMANDS, KIND_TOGGLE, IN(repeat), 0, 1, 0, UNIT_NONE,
   "Repeats this section until it is released, or another is asked for.", NULL},
  {"next_section", "Next section", GROUP_COMMANDS, KIND_TRIGGER, PRESS(NEXT_SECTION), 0, 1, 0, UNIT_NONE,
   "Goes to the next section at the end of this bar. Between songs, it chooses where to start.", NULL},
  {"last_section", "Last section", GROUP_COMMANDS, KIND_TRIGGER, PRESS(LAST_SECTION), 0, 1, 0, UNIT_NONE,
   "The same for the song's last section.", NULL},
  {"previous_song", "Previous song", GROUP_COMMANDS, KIND_TRIGGER, PRESS(PREVIOUS_SONG), 0, 1, 0, UNIT_NONE,
   "Ends this song, and gets the one before it in the set list ready.", NULL},
  {"next_song", "Next song", GROUP_COMMANDS, KIND_TRIGGER, PRESS(NEXT_SONG), 0, 1, 0, UNIT_NONE,
   "Ends this song, and gets the next in the set list ready.", NULL},
  {"position", "Position", GROUP_STATUS, KIND_REAL, OUT(position), -1000, 1000000, 0, UNIT_BEATS,
   "Beats since the song's first downbeat.", NULL},
  {"bar_beats", "Bar length", GROUP_STATUS, KIND_REAL, OUT(bar_beats), 0, MOST_BEATS_SHOWN, 0, UNIT_BEATS,
   "The beats in this bar, or between songs in the first.", NULL},
  {"song", "Song", GROUP_STATUS, KIND_INTEGER, OUT(song), 0, MOST_SONGS, 0, UNIT_NONE,
   "The song of the set list, from 1, or 0 without one.", NULL},
  {"section", "Section", GROUP_STATUS, KIND_INTEGER, OUT(section), 0, MOST_SECTIONS, 0, UNIT_NONE,
   "The section of the song, from 1, or 0 while there is none.", NULL},
  {"source", "Listen to", GROUP_SOUND, KIND_CHOICE, IN(source), 0, 2, SOURCE_BOTH, UNIT_NONE,
   "Whether it hears the drums by MIDI or by microphone. Pads and footswitches always work.", SOURCES},
  {"mic_notes", "Mic to notes", GROUP_SOUND, KIND_TOGGLE, IN(mic_notes), 0, 1, 0, UNIT_NONE,
   "Sends what the microphone hears as General MIDI drums on channel 10, about 27 ms late.", NULL},
  {"mic_db", "Microphone level", GROUP_STATUS, KIND_REAL, OUT(mic_db), -100, 6, -100, UNIT_DB,
   "The microphone's peak level. Strokes should reach -30 to -3.", NULL},

  {"outputs", "Outputs", GROUP_SOUND, KIND_CHOICE, IN(outputs), 0, OUTPUTS_8, OUTPUTS_STEREO, UNIT_NONE,
   "Split has the click on 1 and the hall on 2. With 4 or more, the ears are 3 and 4, and stems 5 to 8.", OUTPUTS},
  {"ears_db", "Backing in ears", GROUP_SOUND, KIND_REAL, IN(ears_db), -60, 6, -6, UNIT_DB,
   "How loud the backing is beside the click, on outputs 3 and 4.", OFF},
  {"go", "Go", GROUP_COMMANDS, KIND_TRIGGER, PRESS(GO), 0, 1, 0, UNIT_NONE,
   "Counts the song in at its own tempo, in the ears, and follows once there are drums.", NULL},
  {"song_channel", "Song channel", GROUP_LISTEN, KIND_INTEGER, IN(song_channel), -1, 16, 0, UNIT_NONE,
   "The MIDI channel whose program changes and bank selects pick a song of the set list.", NONE_OR_ANY},
  {"mtc", "MIDI Time Code", GROUP_PLAY, KIND_CHOICE, IN(mtc_fps), 0, 30, 0, UNIT_NONE,
   "Sends the place in the recording, at so many frames a second. The hour is the song's number.", FRAME_RATES},
  {"ltc", "LTC", GROUP_SOUND, KIND_CHOICE, IN(ltc_output), 0, MOST_OUTPUTS, 0, UNIT_NONE,
   "Sounds the same timecode on a spare output, at 25 frames unless MIDI Time Code has another rate.", SPARE_OUTPUTS},
  {"practice", "Practice", GROUP_COMMANDS, KIND_INTEGER, IN(practice_percent), 0, 100, 0, UNIT_NONE,
   "Loops a section at 50 to 100 percent of its own tempo, until another song is chosen.", OFF},
};
// clang-format on

_Static_assert(COUNT_OF(CONTROLS) == CONTROL_COUNT, "CONTROL_COUNT must match the table");
