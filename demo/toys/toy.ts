import type { Page } from "../pages/page.js";

/** A page to play with, which is not about one node. */
export interface Toy extends Page {
  tagline: string;
}
