import type { Chip } from '../chip';
import type { ResetSource } from '../events';
import type { Alarm } from '../kernel/alarms';

/** From the release of a reset to the first instruction (Table 11.1). */
const RESET_DELAY_SECONDS = 5e-6;

/** Takes the chip into reset and out again, always between two instructions. */
export class ResetControl {
  private readonly state;
  private readonly delay: Alarm;

  /** `clear` puts the CPU and every peripheral in their reset state. */
  constructor(
    private readonly chip: Chip,
    private readonly clear: (source: ResetSource) => void,
  ) {
    this.state = chip.retained.state({
      source: 'power-on' as ResetSource,
      phase: 'none' as 'none' | 'requested' | 'held' | 'released',
      /** Whether the RST pin or a low supply keeps the reset from ending. */
      holding: false,
    });
    this.delay = chip.retained.timeAlarm(() => this.enter('released'));
  }

  /** What caused the latest reset. */
  get source(): ResetSource {
    return this.state.source;
  }

  get active(): boolean {
    return this.state.phase !== 'none';
  }

  request(source: ResetSource): void {
    if (this.active) return;
    this.state.source = source;
    this.enter('requested');
    this.chip.events.reset.emit({ source, seconds: this.chip.timeline.seconds });
  }

  /** Resets the chip and keeps it so until `release`. */
  hold(source: ResetSource): void {
    const { state } = this;
    // Power-on takes over from any other cause, and nothing takes over from it.
    if (source === 'power-on' && state.source !== source) state.phase = 'none';
    this.request(source);
    if (state.phase === 'released') state.phase = 'held';
    state.holding = true;
    this.delay.cancel();
  }

  release(): void {
    const { state } = this;
    if (!state.holding) return;
    state.holding = false;
    if (state.phase === 'held') this.startDelay();
  }

  /** Called by the run loop between instructions, while a reset is active. */
  proceed(): void {
    const { state } = this;
    if (state.phase === 'held') return;
    // Clearing again on release makes counters start together with the first instruction.
    this.clear(state.source);
    if (state.phase === 'requested') {
      state.phase = 'held';
      if (!state.holding) this.startDelay();
    } else {
      state.phase = 'none';
    }
  }

  private startDelay(): void {
    this.delay.set(this.chip.timeline.seconds + RESET_DELAY_SECONDS);
  }

  private enter(phase: 'requested' | 'released'): void {
    this.state.phase = phase;
    this.chip.timeline.attention = true;
  }
}
