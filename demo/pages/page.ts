export interface Page {
  /** Its place in the URL. */
  id: string;
  title: string;
  accent: string;
  /** Its page in docs/, without the extension. */
  manual: string;
  /** The class that it shows, if it shows only one. */
  className?: string;
  /** Fills `root`, and returns the function that silences the page. `signal` aborts when the user leaves. */
  mount(root: HTMLElement, signal: AbortSignal): () => void;
}
