function explain(error: unknown): string {
  const { name } = error as Error;
  if (name === "NotAllowedError" || name === "SecurityError")
    return "Permission to use the microphone was refused. Allow it in the browser's settings for this site, or play a built-in sound or a file.";
  return name === "NotFoundError" ? "No microphone was found." : `The microphone could not be opened: ${error}`;
}

/** Rejects with a message that can be shown as it is. */
export async function openMicrophone(audio: MediaTrackConstraints = {}): Promise<MediaStream> {
  if (!navigator.mediaDevices) throw new Error("A microphone needs a page that is served over https.");
  return navigator.mediaDevices.getUserMedia({ audio }).catch((error) => Promise.reject(new Error(explain(error))));
}

export function closeMicrophone(stream: MediaStream): void {
  for (const track of stream.getTracks()) track.stop();
}

/** Records until `finish` aborts or `seconds` have passed, and then lets go of the microphone. */
export async function record(seconds: number, finish: AbortSignal, onstart: () => void): Promise<Blob> {
  // These are made for speech, and would take out a ring or a hiss.
  const stream = await openMicrophone({ autoGainControl: false, echoCancellation: false, noiseSuppression: false });
  try {
    if (finish.aborted) throw new Error("It was stopped before it began.");
    const recorder = new MediaRecorder(stream, { audioBitsPerSecond: 192000 });
    const stop = (): void => recorder.stop();
    const timer = setTimeout(stop, 1000 * seconds);
    finish.addEventListener("abort", stop);
    recorder.start();
    onstart();
    const { data } = await new Promise<BlobEvent>((resolve) => (recorder.ondataavailable = resolve));
    clearTimeout(timer);
    return data;
  } finally {
    closeMicrophone(stream);
  }
}
