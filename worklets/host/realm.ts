/** The `web-audio-api` package runs every context's worklets in the main realm, and lends them bare names only. */
export const hasOwnRealm: boolean = "registerProcessor" in globalThis;
