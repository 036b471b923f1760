// The geometry of a spatially extended source. Its parts radiate independently, so their powers add: a length ds at a
// distance r gives ds / r². The inverse of the cumulative power gives both pieces of equal power and random points.
import type { Listener } from "../../engine/places/listener.js";
import type { PackedPlace } from "../../engine/places/place.js";

/** Nearer than this, a direction moves to the middle of the head, so that passing through a source makes no jump. */
export const NEAR_METRES: number = 0.2;
/** A ball widens from a half of the circle at its surface to all round at this depth, or a fifth of its radius. */
const MAX_ENTRY_METRES: number = 2;
/** Single sounds lie no deeper than this in a ball, since further ones would not stand out. */
const MAX_EVENT_METRES: number = 8;
/** A ball whose radius is less than this share of its distance is under 2.3° wide, about the least angle that is heard. */
const RESOLVED_RADIUS: number = 0.02;
const BALL_LENGTH: number = 4;

/** A place, as it lies from the listener. Numbers pass through fields, so that none is boxed. */
export class Shape {
  /** A `PackedPlace`, in the first `length` numbers. */
  readonly data: Float64Array;
  length: number = BALL_LENGTH;
  refDistance: number = NaN;

  /** From `survey`: the amplitude gain, and from 0 to 1 how far the listener is inside. */
  gain: number = NaN;
  surround: number = NaN;
  /** Set before `locate` or `locateWithin`, each from 0 to 1: how far across the shape's power, and how far into a ball. */
  across: number = NaN;
  depth: number = NaN;
  /** What they find, as a vector from the listener. */
  readonly offset: Float64Array = new Float64Array(3);

  /** A ball is an arc in the plane through its centre and both ears. That plane's other axis is `facing`. */
  private readonly facing: Float64Array = new Float64Array(3);
  private radius: number = NaN;
  private distance: number = NaN;
  private bearing: number = NaN;
  private halfWidth: number = NaN;

  /** A line's power, up to the end of each segment. */
  private readonly powers: Float64Array;
  /** One segment: its length, where it starts from the foot of the perpendicular, and that perpendicular's length. */
  private span: number = NaN;
  private start: number = NaN;
  private clearance: number = NaN;

  constructor(
    private readonly listener: Listener,
    maxPoints: number,
  ) {
    this.data = new Float64Array(Math.max(BALL_LENGTH, 3 * maxPoints));
    this.powers = new Float64Array(maxPoints);
    this.refDistance = 1;
  }

  get isExtended(): boolean {
    return this.length !== BALL_LENGTH || this.data[3] > 0;
  }

  /** As of the last `survey`. */
  get isResolved(): boolean {
    return this.length !== BALL_LENGTH || this.data[3] > RESOLVED_RADIUS * this.distance;
  }

  set(place: PackedPlace): void {
    for (let i = 0; i < place.length; i++) this.data[i] = place[i];
    this.length = place.length;
  }

  /** Call it when the shape or the listener has moved. */
  survey(): void {
    if (this.length > BALL_LENGTH) this.surveyLine();
    else this.surveyBall();
  }

  /** Finds the direction of a piece, and as much distance as there is air before it. */
  locate(): void {
    if (this.length > BALL_LENGTH) return this.locateOnLine();
    const { offset, facing, distance, listener } = this;
    const angle = this.bearing + this.halfWidth * (2 * this.across - 1);
    const metres = Math.max(distance - this.radius, Math.min(distance, NEAR_METRES), this.surround * NEAR_METRES);
    const lateral = metres * Math.sin(angle);
    const ahead = metres * Math.cos(angle);
    for (let axis = 0; axis < 3; axis++) offset[axis] = lateral * listener.right[axis] + ahead * facing[axis];
  }

  /** Finds a point of the shape itself, in the direction that `locate` gives. */
  locateWithin(): void {
    this.locate();
    if (this.length > BALL_LENGTH) return;
    const { offset, data, distance, radius } = this;
    const length = Math.sqrt(offset[0] ** 2 + offset[1] ** 2 + offset[2] ** 2) + 1e-12;
    let middle = 0;
    if (this.length > 0)
      for (let axis = 0; axis < 3; axis++)
        middle += ((data[axis] - this.listener.values[axis]) * offset[axis]) / length;
    const halfChord = Math.sqrt(Math.max(0, middle * middle + (radius - distance) * (radius + distance)));
    const entry = Math.max(0, middle - halfChord);
    const metres = entry + (0.1 + 0.9 * this.depth) * Math.min(MAX_EVENT_METRES, middle + halfChord - entry);
    for (let axis = 0; axis < 3; axis++) offset[axis] *= metres / length;
  }

  /** From outside, a ball is as loud as a point at its centre. All round is a ball that moves with the listener. */
  private surveyBall(): void {
    const { data, facing, refDistance } = this;
    const { values, right, forward } = this.listener;
    const isAround = this.length === 0;
    const radius = (this.radius = isAround ? MAX_EVENT_METRES : data[3]);
    let lateral = 0;
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) {
      facing[axis] = isAround ? 0 : data[axis] - values[axis];
      lateral += facing[axis] * right[axis];
      squared += facing[axis] * facing[axis];
    }
    const distance = (this.distance = Math.sqrt(squared));
    const entered = distance < radius ? (radius - distance) / Math.min(MAX_ENTRY_METRES, radius / 5) : 0;
    const surround = (this.surround = Math.min(1, entered));
    this.gain = Math.min(1, (radius + refDistance) / distance);
    this.halfWidth = distance > radius ? Math.asin(radius / distance) : radius > 0 ? (Math.PI / 2) * (1 + surround) : 0;
    // Inside, the arc closes to a level circle that starts behind the head.
    this.bearing = distance > 0 ? (1 - surround) * Math.asin(Math.max(-1, Math.min(1, lateral / distance))) : 0;
    squared = 0;
    for (let axis = 0; axis < 3; axis++) {
      facing[axis] = (1 - surround) * (facing[axis] - lateral * right[axis]) + surround * distance * forward[axis];
      squared += facing[axis] * facing[axis];
    }
    const length = Math.sqrt(squared);
    for (let axis = 0; axis < 3; axis++)
      facing[axis] = length > 1e-6 * distance ? facing[axis] / length : forward[axis];
  }

  /** A segment's power is the angle that it fills, over its clearance. */
  private surveyLine(): void {
    const { powers, refDistance } = this;
    let power = 0;
    let metres = 0;
    for (let segment = 0; 3 * segment + 3 < this.length; segment++) {
      this.measureSegment(segment);
      const { span, start, clearance } = this;
      const opposite = clearance * span;
      const adjacent = clearance * clearance + start * (start + span);
      // Most segments of a long path fill so small an angle that it equals its tangent.
      const angle = opposite < 0.03 * adjacent ? opposite / adjacent : Math.atan2(opposite, adjacent);
      powers[segment] = power += angle / clearance;
      metres += span;
    }
    // Full level is the power at `refDistance` from the middle of a straight line of the same length.
    this.gain = Math.sqrt(Math.min(1, (power * refDistance) / (2 * Math.atan(metres / (2 * refDistance)))));
    this.surround = 0;
  }

  private locateOnLine(): void {
    const { powers, data, offset } = this;
    let segment = 0;
    let last = ((this.length / 3) | 0) - 2;
    const power = this.across * powers[last];
    while (segment < last) {
      const middle = (segment + last) >> 1;
      if (powers[middle] > power) last = middle;
      else segment = middle + 1;
    }
    this.measureSegment(segment);
    const { span, start, clearance } = this;
    const angle = Math.atan(start / clearance) + clearance * (power - (segment > 0 ? powers[segment - 1] : 0));
    const fraction = Math.max(0, Math.min(1, (clearance * Math.tan(angle) - start) / span));
    for (let axis = 0, at = 3 * segment; axis < 3; axis++, at++)
      offset[axis] = data[at] + fraction * (data[at + 3] - data[at]) - this.listener.values[axis];
  }

  private measureSegment(segment: number): void {
    const { data } = this;
    const { values } = this.listener;
    let spanSquared = 1e-12;
    let startSquared = 0;
    let product = 0;
    for (let axis = 0, at = 3 * segment; axis < 3; axis++, at++) {
      const along = data[at + 3] - data[at];
      const from = data[at] - values[axis];
      spanSquared += along * along;
      startSquared += from * from;
      product += along * from;
    }
    const least = Math.min(0.5, this.refDistance / 2);
    this.span = Math.sqrt(spanSquared);
    this.start = product / this.span;
    this.clearance = Math.sqrt(Math.max(least * least, startSquared - this.start * this.start));
  }
}
