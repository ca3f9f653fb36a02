/** A worker that beats time for a hidden tab, which gets no frames and whose own timers are slowed. */
const TICK_MILLISECONDS = 20;

setInterval(() => postMessage(null), TICK_MILLISECONDS);
