import { pointerIn } from "./dom.js";

type Place = ReturnType<typeof pointerIn>;

export interface DragListener {
  start(place: Place): void;
  /** Also follows `start` at once. */
  move(place: Place): void;
  end?(): void;
}

/** How far a finger goes sideways before it is taken to mean a drag. */
const SLOP_PIXELS: number = 8;

/** A finger drags once it has moved sideways, or by a tap. A swipe up or down is left to scroll the page. */
export function onDrag(element: HTMLElement, { start, move, end }: DragListener): void {
  let down: PointerEvent | undefined;
  let isDragging = false;

  function follow(event: PointerEvent): void {
    if (!down) return;
    if (!isDragging) start(pointerIn(element, down));
    isDragging = true;
    move(pointerIn(element, event));
  }

  element.style.touchAction = "pan-y pinch-zoom";
  element.onpointerdown = (event): void => {
    if (down || event.button !== 0) return;
    down = event;
    element.setPointerCapture(event.pointerId);
    if (event.pointerType !== "touch") follow(event);
  };
  element.onpointermove = (event): void => {
    if (event.pointerId !== down?.pointerId) return;
    const [across, along] = [Math.abs(event.clientX - down.clientX), Math.abs(event.clientY - down.clientY)];
    if (isDragging || across > Math.max(SLOP_PIXELS, along)) follow(event);
  };
  element.onpointerup = element.onpointercancel = (event): void => {
    if (event.pointerId !== down?.pointerId) return;
    if (event.type === "pointerup" && !isDragging) follow(event);
    if (isDragging) end?.();
    down = undefined;
    isDragging = false;
  };
}
