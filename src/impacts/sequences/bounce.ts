// The contacts of a bouncing object. Each rebound keeps `restitution` of its speed, and so of its time in the air.
import { checkNumber } from "../../math/checks.js";

const MAX_BOUNCES: number = 256;
/** Contacts that come faster, or softer, than this are masked by the ringing. */
const MIN_INTERVAL_SECONDS: number = 0.004;
const MIN_SPEED: number = 0.02;

export function bounces(intervalSeconds: number, restitution: number): { delay: number; speed: number }[] {
  checkNumber("interval", intervalSeconds, MIN_INTERVAL_SECONDS);
  checkNumber("restitution", restitution, 0, 0.99);
  const contacts = [{ delay: 0, speed: 1 }];
  while (contacts.length < MAX_BOUNCES) {
    const { delay, speed } = contacts[contacts.length - 1];
    if (speed * intervalSeconds < MIN_INTERVAL_SECONDS || speed * restitution < MIN_SPEED) break;
    contacts.push({ delay: delay + speed * intervalSeconds, speed: speed * restitution });
  }
  return contacts;
}
