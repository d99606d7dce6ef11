// The server's clock, as this browser can best tell it.

const SAMPLES = 16;
const SLACK_MS = 5;

/** @type {{tripMs: number, aheadMs: number}[]} */
let samples = [];
let aheadMs = NaN;

/**
 * NaN while there is no connection.
 * @param {number} ownMs by performance.now()
 */
export const serverTimeOf = (ownMs) => ownMs + aheadMs;

/**
 * The quickest trip there and back leaves the least doubt. But a phone's clock stands still while
 * it sleeps, so those that a new one rules out are dropped.
 * @param {{sent_ms: number, now_ms: number}} clock
 */
export function setClock(clock) {
  const tripMs = performance.now() - clock.sent_ms;
  const fresh = {tripMs, aheadMs: clock.now_ms - clock.sent_ms - tripMs / 2};
  const kept = samples.filter(
    (old) => Math.abs(old.aheadMs - fresh.aheadMs) < (old.tripMs + tripMs) / 2 + SLACK_MS,
  );
  samples = [fresh, ...kept].slice(0, SAMPLES);
  aheadMs = samples.reduce((a, b) => (b.tripMs < a.tripMs ? b : a)).aheadMs;
}

export function forgetClock() {
  samples = [];
  aheadMs = NaN;
}
