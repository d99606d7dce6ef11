// The calls of script.h, for Emscripten's linker. Each is passed on to the app's worker.
/* global addToLibrary, Module */
addToLibrary({
  script_wake__proxy: 'async',
  script_wake__sig: 'v',
  script_wake: () => Module['wake'](),

  script_lock_file__proxy: 'sync',
  script_lock_file__sig: 'ii',
  script_lock_file: (/** @type {number} */ descriptor) => Module['lockFile'](descriptor),
});
