// Small helpers for the DOM. Text from a scenario only ever goes in through these, as text.

export const byId = <Found extends HTMLElement = HTMLElement>(root: NonElementParentNode, id: string): Found =>
  root.getElementById(id) as Found;

export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** Leaves unchanged text alone, which keeps a selection in it and spares a layout. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

const shownContent = new WeakMap<Element, string>();

/** Rebuilds an element's children only when `content` has changed. */
export function setChildren<Content>(element: Element, content: Content, build: (content: Content) => Node[]): void {
  const key = JSON.stringify(content);
  if (shownContent.get(element) === key) return;
  shownContent.set(element, key);
  element.replaceChildren(...build(content));
}

/** Matches a canvas to its size on screen, clears it, and gives a context that draws in CSS pixels. */
export function surface(canvas: HTMLCanvasElement): Surface {
  const { clientWidth: width, clientHeight: height } = canvas;
  const ratio = Math.min(2, devicePixelRatio);
  const size = { width: Math.round(width * ratio), height: Math.round(height * ratio) };
  if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.clearRect(0, 0, width, height);
  const { color, caretColor, fontFamily } = getComputedStyle(canvas);
  context.font = `11px ${fontFamily}`;
  return { context, width, height, ink: caretColor, faint: color };
}

export interface Surface {
  readonly context: CanvasRenderingContext2D;
  readonly width: number;
  readonly height: number;
  readonly ink: string;
  readonly faint: string;
}

/** Milliseconds for which a download's address must outlive the click. */
const DOWNLOAD_GRACE = 60_000;

export function save(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  create("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_GRACE);
}

/** Shows what `action` throws in the alert with this id, and clears the alert if it throws nothing. */
export async function reportTo(id: string, action: () => unknown, preface = ""): Promise<void> {
  try {
    await action();
    setText(byId(document, id), "");
  } catch (error) {
    setText(byId(document, id), preface + (error as Error).message);
  }
}
