// What the server sends. docs/api.md says what each field means.

/**
 * @typedef {object} Stage
 * @property {boolean} is_running
 * @property {boolean} is_stalled
 * @property {boolean} is_interrupted
 * @property {Record<string, number>} status
 * @property {StageSong} song
 * @property {StageLyrics} lyrics
 * @property {number} practice
 * @property {number} songs_played
 * @property {{at_ms: number, bpm: number, in_bar: number, bar_beats: number}} [next_beat]
 * @property {'playing' | 'count-in' | 'arm'} start_on
 * @property {Rehearsal} [rehearsal]
 * @property {{number: number, doublings: number}} [recount]
 * @property {boolean} is_armed
 * @property {boolean} in_break
 * @property {boolean} hold
 * @property {boolean} repeat
 * @property {number} learn
 * @property {boolean} has_drummer
 * @property {number} hits
 * @property {number} velocity
 * @property {string} drum
 * @property {string} microphone
 * @property {number} link_peers
 * @property {string} osc_problem
 * @property {Fault[]} faults
 * @property {Fault[]} warnings
 */

/**
 * @typedef {object} StageSong
 * @property {number} number
 * @property {boolean} is_ready
 * @property {string} title
 * @property {string} next_title
 * @property {string} section
 * @property {string} next_section
 * @property {number} bar
 * @property {number} bars_left
 * @property {'stop' | 'segue' | 'loop'} ending
 * @property {boolean} has_jumped
 * @property {number} bpm
 * @property {{name: string, bars: number}[]} sections
 * @property {number} section_number
 * @property {number} next_section_number
 * @property {number} section_share
 */

/** @typedef {[chord: string, words: string]} ChordPiece */

/**
 * @typedef {object} StageLyrics
 * @property {boolean} has_words
 * @property {string} line
 * @property {string} next_line
 * @property {ChordPiece[]} chords
 * @property {ChordPiece[]} next_chords
 * @property {string} fault
 */

/** @typedef {{title: string, bpm: number[], song_bpm: number[], sections: Section[]}} Tempi */
/** @typedef {{section: number, is_only_there: boolean, message: string}} Send */

/**
 * @typedef {object} SongLyrics
 * @property {string} file
 * @property {string} text
 * @property {string} fault
 * @property {boolean} is_timed
 * @property {string[]} lines
 */

/** @typedef {{title: string, along: boolean, strokes: number, is_over: boolean}} Rehearsal */

/** @typedef {{kind: string, text: string, line?: string}} Fault */

/**
 * The fields from `bpm` on are there once its files have been checked.
 * @typedef {object} ListedSong
 * @property {string} title
 * @property {string} notes
 * @property {string} then
 * @property {string} clip
 * @property {number} transpose
 * @property {boolean} is_skipped
 * @property {boolean} has_drums
 * @property {boolean} [is_unsure]
 * @property {number} [bpm]
 * @property {boolean} [is_steady]
 * @property {string} [meter]
 * @property {number} [length_s]
 * @property {string} [fault]
 * @property {string} [lyrics_fault]
 */

/**
 * @typedef {object} SetList
 * @property {string} name
 * @property {string} path
 * @property {number} version
 * @property {number} files_changed
 * @property {string} error
 * @property {string} line_at_fault
 * @property {string} undo
 * @property {string} library
 * @property {string[]} live
 * @property {ListedSong[]} songs
 */

/** @typedef {{name: string, bar: number}} Section */
/** @typedef {{kind: string, is_off: boolean, is_live: boolean}} Played */
/** @typedef {Played & {file: string, first: number, last: number, level: number}} Stem */

/** @typedef {{beats: number[], bars: number[]}} Grid */
/** @typedef {Grid & {grid: {doublings?: number, move?: number, meter?: string}}} OtherGrid */
/** @typedef {{from_s: number, to_s: number}} Passage */
/** @typedef {{of: string, others: OtherGrid[], passages: Passage[]}} Doubt */

/**
 * @typedef {object} SongDetails
 * @property {number} number
 * @property {number} version
 * @property {number} level
 * @property {string} split
 * @property {string} click
 * @property {string} follow
 * @property {string} part
 * @property {boolean} has_recording
 * @property {boolean} has_tempo_map
 * @property {Record<string, string | number>} keys those that it has a field for
 * @property {number[]} beats
 * @property {number[]} bars
 * @property {Doubt} doubt
 * @property {Section[]} sections
 * @property {boolean} proposed
 * @property {number[]} order
 * @property {Send[]} sends
 * @property {string} cues
 * @property {boolean} has_guide
 * @property {{name: string, word: string}[]} calls
 * @property {SongLyrics} lyrics
 * @property {Stem[]} stems
 * @property {Stem[]} mixer
 * @property {(Played & {channel: number})[]} channels
 */

/** @typedef {Required<ListedSong> & SongDetails} Song */

/**
 * @typedef {object} Import
 * @property {number} drop
 * @property {boolean} is_done
 * @property {number} begun
 * @property {number} count
 * @property {string} title
 * @property {number} added
 * @property {number} updated
 * @property {number} known
 * @property {number} unsure
 * @property {string} problems
 * @property {string} remarks
 */

/** @typedef {'kit' | 'microphone' | 'midi_out' | 'speakers'} DeviceKind */
/** @typedef {'kit' | 'microphone' | 'midi_out' | 'pedals'} ChosenKind */

/**
 * @typedef {object} SetupDetails
 * @property {Record<string, string[]>} output_ports
 * @property {{role: string, name: string, port: string, state: string}[]} outputs
 * @property {string} card
 * @property {number} buffer_frames
 * @property {{card: string, buffer_frames: number, cards: string[]}} [own_server]
 * @property {number} keys_changed
 * @property {boolean} link
 * @property {boolean} timebase
 * @property {string} pads
 * @property {string} osc_host
 * @property {number} osc_in_port
 * @property {Record<string, number>} controls
 * @property {{kind: DeviceKind, name: string, in_use: boolean, outputs: number[]}[]} devices
 */

/** @typedef {Record<ChosenKind, string[]> & SetupDetails} Setup */

/**
 * @typedef {object} Control
 * @property {string} symbol
 * @property {string} name
 * @property {string} group
 * @property {'toggle' | 'trigger' | 'choice' | 'integer' | 'real'} kind
 * @property {string} unit
 * @property {string} comment
 * @property {number} min
 * @property {number} max
 * @property {string[]} labels
 */

/**
 * @typedef {object} Tables
 * @property {Control[]} controls
 * @property {string[]} roles
 * @property {{kind: string, may_be_live: boolean}[]} kinds
 * @property {{symbol: string, name: string, keys: string[], changes_song: boolean}[]} commands
 * @property {{key: string, name: string, choices?: string[][], range?: number[]}[]} keys
 */

export {};
