// Divides a band layout into narrowband noise components with root-raised-cosine responses, whose powers sum to white.
import { erbToHz, hzToErb } from "../../math/scalars.js";

/** Its response is symmetric, and overlaps each neighbour's by half. */
export interface NoiseComponent {
  centreHz: number;
  /** From the centre to where the response ends. */
  halfWidthHz: number;
  /** The width of white noise that has the component's power. */
  powerHz: number;
  /** Where the component samples a spectral envelope. */
  probeHz: number;
  /** The component's power gain is the sum of each share times the square of its band's gain. */
  lowerBand: number;
  upperBand: number;
  lowerShare: number;
  upperShare: number;
}

/** How much wider than its neighbour a component may be. Any more would make their sum ripple. */
const GROWTH: number = 0.3;

/** The centres, with an outer edge at each end as far out as the neighbour is in. A lone band reaches one ERB each way. */
export function withEdges(centresHz: ArrayLike<number>): number[] {
  const centres = Array.from(centresHz);
  const last = centres.length - 1;
  const inner = last > 0 ? centres : [centres[0], erbToHz(hzToErb(centres[0]) + 1)];
  const above = inner[inner.length - 1] - inner[inner.length - 2];
  return [centres[0] - (inner[1] - inner[0]), ...centres, centres[last] + above];
}

/** The widest that a component may be at each point, so that widths change gently across uneven gaps. */
function allowedWidths(points: number[], maxHalfWidthHz: number): number[] {
  const gaps = points.slice(1).map((hz, i) => hz - points[i]);
  const widths = points.map((_, i) => Math.min(maxHalfWidthHz, gaps[i - 1] ?? Infinity, gaps[i] ?? Infinity));
  for (let i = 0; i < gaps.length; i++) widths[i + 1] = Math.min(widths[i + 1], widths[i] + GROWTH * gaps[i]);
  for (let i = gaps.length; i-- > 0;) widths[i] = Math.min(widths[i], widths[i + 1] + GROWTH * gaps[i]);
  return widths;
}

/** Where to cut a gap, as fractions of it from 0 up to but not including 1. The pieces grow from each end. */
function cutGap(gapHz: number, lowerWidth: number, upperWidth: number, maxHalfWidthHz: number): number[] {
  if (gapHz <= maxHalfWidthHz && gapHz <= (1 + GROWTH) * Math.min(lowerWidth, upperWidth)) return [0];
  const pieces: number[] = [];
  let covered = 0;
  while (covered < gapHz) {
    const fromAbove = (upperWidth + GROWTH * (gapHz - covered)) / (1 + GROWTH);
    pieces.push(covered);
    covered += Math.min(maxHalfWidthHz, lowerWidth + GROWTH * covered, fromAbove);
  }
  return pieces.map((start) => start / covered);
}

/**
 * Where bands are narrow and evenly spaced, each is one component. A wide or asymmetric band is several, weighted by the
 * response of Marelli, Aramaki, Kronland-Martinet and Verron, equation 25.
 */
export function planComponents(
  centresHz: ArrayLike<number>,
  nyquistHz: number,
  maxHalfWidthHz: number,
): NoiseComponent[] {
  const points = withEdges(centresHz);
  const widths = allowedWidths(points, maxHalfWidthHz);
  const knots: { hz: number; lowerBand: number; fraction: number }[] = [];
  for (let i = 0; i < points.length; i++) {
    const gapHz = (points[i + 1] ?? points[i]) - points[i];
    const cuts = gapHz > 0 ? cutGap(gapHz, widths[i], widths[i + 1], maxHalfWidthHz) : [0];
    for (const fraction of cuts) knots.push({ hz: points[i] + fraction * gapHz, lowerBand: i - 1, fraction });
  }

  const sounds = (band: number): boolean => band >= 0 && band < centresHz.length && centresHz[band] <= nyquistHz;
  const components: NoiseComponent[] = [];
  for (let i = 1; i < knots.length - 1; i++) {
    const { hz, lowerBand, fraction } = knots[i];
    const lowHz = knots[i - 1].hz;
    const highHz = knots[i + 1].hz;
    // What passes 0 Hz or Nyquist aliases back, and replaces the components that are left out there.
    const powerHz = Math.min(nyquistHz, (hz + highHz) / 2) - Math.max(0, (hz + lowHz) / 2);
    const rise = Math.sin((Math.PI / 2) * fraction) ** 2;
    const lowerShare = sounds(lowerBand) ? 1 - rise : 0;
    const upperShare = sounds(lowerBand + 1) ? rise : 0;
    if (powerHz <= 0 || lowerShare + upperShare === 0) continue;
    const halfWidthHz = (highHz - lowHz) / 2;
    components.push({
      centreHz: Math.max(0, Math.min(nyquistHz, lowHz + halfWidthHz)),
      halfWidthHz,
      powerHz,
      // A falling spectrum is far louder at 0 Hz than across the component there, and would clip with rumble.
      probeHz: Math.max(hz, halfWidthHz),
      lowerBand: lowerShare > 0 ? lowerBand : lowerBand + 1,
      upperBand: upperShare > 0 ? lowerBand + 1 : lowerBand,
      lowerShare,
      upperShare,
    });
  }
  return components;
}
