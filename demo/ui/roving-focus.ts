/** Makes rows of buttons one tab stop. The arrow keys, Home and End move among them. */
export function roveFocus(rows: HTMLElement[][]): void {
  const all = rows.flat();
  const makeStop = (stop: HTMLElement): void => all.forEach((item) => (item.tabIndex = item === stop ? 0 : -1));
  rows.forEach((items, row) =>
    items.forEach((item, column) => {
      const neighbours: Record<string, HTMLElement | undefined> = {
        ArrowLeft: items[column - 1],
        ArrowRight: items[column + 1],
        ArrowUp: rows[row - 1]?.[column],
        ArrowDown: rows[row + 1]?.[column],
        Home: items[0],
        End: items.at(-1),
      };
      item.addEventListener("focus", () => makeStop(item));
      item.addEventListener("keydown", (event) => {
        if (!(event.key in neighbours) || event.altKey || event.metaKey) return;
        event.preventDefault();
        neighbours[event.key]?.focus();
      });
    }),
  );
  makeStop(all[0]);
}
