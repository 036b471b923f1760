import { linkToSettings } from "../pages/settings.js";
import { el, inform } from "./dom.js";

/** Copies the link to this page's settings, and shows it too, since a browser may refuse the clipboard. */
export async function share(): Promise<void> {
  const link = linkToSettings();
  const field = el("input", { type: "text", readOnly: true, value: link, "aria-label": "Link" });
  field.onfocus = (): void => field.select();
  try {
    await navigator.clipboard.writeText(link);
    inform("The link is copied. It holds this page's settings, but no recording or file.", field);
  } catch {
    inform("Copy this link. It holds this page's settings, but no recording or file.", field);
    field.focus();
  }
}
