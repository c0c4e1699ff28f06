/**
 * Wraps a task so that at most one run is under way. Calls made meanwhile become one more run, so
 * the last state is always shown and a slow service is never flooded.
 *
 * @param {() => Promise<void>} task which handles its own failures
 * @returns {() => Promise<void>} resolves when no run is left to do
 */
export function oneAtATime(task) {
  /** @type {Promise<void> | undefined} */
  let running;
  let wanted = false;
  async function drain() {
    try {
      while (wanted) {
        wanted = false;
        await task();
      }
    } finally {
      running = undefined;
    }
  }
  return () => {
    wanted = true;
    return (running ??= drain());
  };
}
