// Independent noises in one band sound like a single noise with the sum of their powers. So in a dense run of strikes on
// one object, a strike plays only the onset of its burst and its residual, and then adds their power to an earlier strike's.
import { ID, KIND, type ModePool, PITCH, SERIAL, OFFERED, SERIAL_MASK, SHARED } from "./mode-pool.js";
import * as Layout from "./modes.layout.js";

/** The noise ends when its first strike is stolen, so no more than one in this many ringing strikes share it. */
const STRIKES_PER_SHARER: number = 8;
const MAX_SHARERS: number = 8;
/** A noise that is joined has at least this share of the new one's power, which keeps the two close in time. */
const MIN_HOST_POWER: number = 0.25;
/** Against its modes' power. Sharing a louder residual would change which strike is the quietest, and is stolen. */
const MAX_RESIDUAL_POWER: number = 0.02;
/** A band that the earlier noise lacks can be left out if it is under this many times its floor. */
const NEAR_FLOOR: number = 3;
const NOISE_FLAGS: number = Layout.BURST | Layout.RESIDUAL;
const NONE: number = 2 ** 29;

export class SharedNoise {
  /** What `measure` found. A number that it returned would be boxed. */
  private readonly powers: Float64Array = new Float64Array(2);
  /** No group before this one is on offer. */
  private firstOffered: number = NONE;

  constructor(
    private readonly pool: ModePool,
    private readonly frameSamples: number,
  ) {}

  /** How many strikes in a row may share one noise. */
  get sharers(): number {
    return Math.min(MAX_SHARERS, (this.pool.ringing / STRIKES_PER_SHARER) | 0);
  }

  /** Marks the noises that may be shared in the newest strike, whose groups are those from `first` on. */
  offer(first: number): void {
    const { pool, powers } = this;
    const words = pool.words();
    const start = first * Layout.GROUP_WORDS;
    const end = pool.count * Layout.GROUP_WORDS;
    if (this.sharers < 2 || start === end || words[start + ID] !== 0 || pool.spotOf(first) >= 0) return;
    let residual = start;
    while (residual < end && !(words[residual + Layout.FLAGS] & NOISE_FLAGS)) residual += Layout.GROUP_WORDS;
    const burst = residual < end && words[residual + Layout.FLAGS] & Layout.RESIDUAL ? this.endOf(residual) : residual;
    this.measure(0, start, residual);
    this.measure(1, residual, burst);
    const from = powers[1] <= MAX_RESIDUAL_POWER * powers[0] ? residual : burst;
    for (let group = from; group < end; group += Layout.GROUP_WORDS) words[group + Layout.FLAGS] |= SHARED | OFFERED;
    this.firstOffered = Math.min(this.firstOffered, first);
  }

  /** Call at the start of each frame, and before the pool closes its gaps. */
  advance(): void {
    if (this.firstOffered === NONE) return;
    const words = this.pool.words();
    const end = this.pool.count * Layout.GROUP_WORDS;
    let guest = this.firstOffered * Layout.GROUP_WORDS;
    this.firstOffered = NONE;
    while (guest < end) {
      const flags = words[guest + Layout.FLAGS];
      const guestEnd = flags & OFFERED ? this.endOf(guest) : guest + Layout.GROUP_WORDS;
      // A strike on the frame's first sample has yet to sound, and the pool may move it.
      if (flags & OFFERED && !(flags & Layout.STARTED)) this.firstOffered = 0;
      else if (flags & OFFERED) this.handOver(guest, guestEnd);
      guest = guestEnd;
    }
  }

  /** The end of the burst or the residual that begins at `first`. */
  private endOf(first: number): number {
    const words = this.pool.words();
    let end = first + Layout.GROUP_WORDS;
    while (end < this.pool.count * Layout.GROUP_WORDS && isSameNoise(words, first, end)) end += Layout.GROUP_WORDS;
    return end;
  }

  private handOver(guest: number, end: number): void {
    const groups = this.pool.groups.data;
    const words = this.pool.words();
    const hasJoined = this.join(guest, end);
    for (let group = guest; group < end; group += Layout.GROUP_WORDS) {
      words[group + Layout.FLAGS] &= ~OFFERED;
      if (!hasJoined) continue;
      // It fades out over this frame, and then ends.
      groups[group + Layout.GROUP_GAIN] = 0;
      groups[group + Layout.FLOOR] = Infinity;
    }
  }

  /** Adds the noise in `[guest, end)` to the latest that is like it. Returns false if there is none. */
  private join(guest: number, end: number): boolean {
    const { powers, sharers } = this;
    const words = this.pool.words();
    for (let last = guest - Layout.GROUP_WORDS; last >= 0; last -= Layout.GROUP_WORDS) {
      if (((words[guest + SERIAL] - words[last + SERIAL]) & SERIAL_MASK) >= sharers) break;
      if (!canJoin(words, last, guest)) continue;
      let host = last;
      while (host > 0 && isSameNoise(words, host - Layout.GROUP_WORDS, last)) host -= Layout.GROUP_WORDS;
      const hostEnd = last + Layout.GROUP_WORDS;
      this.measure(0, host, hostEnd);
      this.measure(1, guest, end);
      if (powers[0] < MIN_HOST_POWER * powers[1] || !this.match(host, hostEnd, guest, end, false)) return false;
      return this.match(host, hostEnd, guest, end, true);
    }
    return false;
  }

  private measure(index: number, first: number, end: number): void {
    const groups = this.pool.groups.data;
    let power = 0;
    for (let group = first; group < end; group += Layout.GROUP_WORDS)
      for (let at = group + Layout.AMPLITUDE; at < group + Layout.AMPLITUDE + 4; at++) power += groups[at] * groups[at];
    this.powers[index] = power;
  }

  /** Returns whether the host has each of the guest's bands, which rise in frequency. With `adds`, it takes their power. */
  private match(host: number, hostEnd: number, guest: number, end: number, adds: boolean): boolean {
    const groups = this.pool.groups.data;
    const words = this.pool.words();
    const settings = this.pool.settings.data;
    const damping = words[guest + Layout.FLAGS] & Layout.BURST ? 1 : settings[Layout.RATE_SCALE];
    const nepersPerRate = 2 * damping * this.frameSamples * settings[Layout.SAMPLE_PERIOD];
    const negligible = NEAR_FLOOR * groups[guest + Layout.FLOOR];
    for (let from = guest, to = host; from < end; from = nextMode(from)) {
      const added = groups[from + Layout.AMPLITUDE];
      if (added === 0) continue;
      while (to < hostEnd && groups[to + Layout.HZ] < groups[from + Layout.HZ]) to = nextMode(to);
      const isSame =
        to < hostEnd &&
        groups[to + Layout.AMPLITUDE] > 0 &&
        words[to + Layout.HZ] === words[from + Layout.HZ] &&
        words[to + Layout.RATE] === words[from + Layout.RATE] &&
        words[to + Layout.NOISE_STEP] === words[from + Layout.NOISE_STEP];
      if (!isSame && added > negligible) return false;
      if (!isSame || !adds) continue;
      // A linear crossfade of independent noises loses a sixth of a frame's energy, and this makes up for it.
      const makeup = 1 + Math.min(1, nepersPerRate * groups[from + Layout.RATE]) / 6;
      const before = groups[to + Layout.AMPLITUDE];
      const after = Math.sqrt(before * before + added * added * makeup);
      groups[to + Layout.AMPLITUDE] = after;
      groups[to + Layout.GAIN_RE] *= before / after;
      groups[to + Layout.GAIN_IM] *= before / after;
      words[(to & ~3) + Layout.FLAGS] &= ~Layout.MASKED;
    }
    return true;
  }
}

function nextMode(mode: number): number {
  return (mode & 3) === 3 ? mode - 3 + Layout.GROUP_WORDS : mode + 1;
}

function isSameNoise(words: Int32Array, a: number, b: number): boolean {
  return (
    words[a + SERIAL] === words[b + SERIAL] && !((words[a + Layout.FLAGS] ^ words[b + Layout.FLAGS]) & NOISE_FLAGS)
  );
}

/** Whether the two are the same sort of noise from the same side, and any release would find both or neither. */
function canJoin(words: Int32Array, host: number, guest: number): boolean {
  return (
    !((words[host + Layout.FLAGS] ^ words[guest + Layout.FLAGS]) & (NOISE_FLAGS | SHARED)) &&
    words[host + Layout.GROUP_GAIN] !== 0 &&
    (words[host + Layout.RELEASE_RATE] | words[guest + Layout.RELEASE_RATE]) === 0 &&
    words[host + PITCH] === words[guest + PITCH] &&
    words[host + KIND] === words[guest + KIND] &&
    words[host + Layout.SIDE] === words[guest + Layout.SIDE]
  );
}
