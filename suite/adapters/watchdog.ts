const TICKS = 10;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/**
 * Barks after a time without news. It counts ticks instead of reading a clock: while this process is busy or
 * suspended it cannot hear the driver, and that time must not be held against the driver.
 */
export class Watchdog {
  #timer: NodeJS.Timeout | undefined;

  /** Replaces any earlier watch. */
  watch(seconds: number, bark: () => void): void {
    this.stop();
    let ticks = 0;
    const tick = (): void => {
      if (++ticks < TICKS) return;
      this.stop();
      bark();
    };
    this.#timer = setInterval(tick, Math.min((seconds * 1000) / TICKS, LONGEST_TIMER_MS));
  }

  stop(): void {
    clearInterval(this.#timer);
  }
}
