import type { ComponentChildren, JSX } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";

interface VirtualListProps {
  readonly label: string;
  readonly count: number;
  row(index: number): ComponentChildren;
  /** Scrolls there, each time that it is a new object. */
  readonly reveal?: { readonly index: number };
  /** With `onSelect`, the rows are a list box. -1 selects none. */
  readonly selected?: number;
  onSelect?(index: number): void;
  /** Gets the width in pixels, whenever it changes. */
  onResize?(width: number): void;
}

const ROW_PX = 22;
/** Browsers cap an element's height. Past this, a pixel of scrolling moves the rows by more than one. */
const MAX_HEIGHT_PX = 8_000_000;
const ROWS_ABOVE_REVEALED = 2;

/** Any number of rows of one height, of which only those in view exist. */
export function VirtualList({
  label,
  count,
  row,
  reveal,
  selected = -1,
  onSelect,
  onResize,
}: VirtualListProps): JSX.Element {
  const id = useId();
  const box = useRef<HTMLDivElement>(null);
  const [{ top, height }, setView] = useState({ top: 0, height: 0 });
  const tall = Math.min(count * ROW_PX, MAX_HEIGHT_PX);
  const scale = tall < MAX_HEIGHT_PX ? 1 : (count * ROW_PX - height) / (tall - height);
  const scrolled = Math.max(0, Math.min(top, tall - height));
  const offset = Math.round(scrolled * scale);
  const first = Math.floor(offset / ROW_PX);
  const pageRows = Math.ceil(height / ROW_PX);
  const shown = Array.from({ length: Math.min(pageRows + 1, count - first) }, (_, n) => first + n);

  function measure(): void {
    if (box.current) setView({ top: box.current.scrollTop, height: box.current.clientHeight });
  }

  function scrollTo(wanted: number): void {
    box.current?.scrollTo({ top: wanted / scale });
    measure();
  }

  useLayoutEffect(() => {
    // The observer first reports with the next frame. Until then the list would have a single row.
    measure();
    const observer = new ResizeObserver(([{ contentRect }]) => {
      measure();
      if (contentRect.width > 0) onResize?.(contentRect.width);
    });
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    if (reveal) scrollTo((reveal.index - ROWS_ABOVE_REVEALED) * ROW_PX);
  }, [reveal]);

  useLayoutEffect(() => {
    if (selected < 0 || height === 0) return;
    const isInView = selected * ROW_PX >= offset && (selected + 1) * ROW_PX <= offset + height;
    if (!isInView) scrollTo((selected - Math.floor(pageRows / 2)) * ROW_PX);
  }, [selected, height === 0]);

  function moveSelection(event: KeyboardEvent): void {
    const steps = { ArrowUp: -1, ArrowDown: 1, PageUp: -pageRows, PageDown: pageRows, Home: -count, End: count };
    if (!Object.hasOwn(steps, event.key) || count === 0) return;
    event.preventDefault();
    onSelect?.(Math.max(0, Math.min(selected + steps[event.key as keyof typeof steps], count - 1)));
  }

  const active = shown.includes(selected) ? `${id}-${selected}` : undefined;
  const listBox = { role: "listbox", "aria-activedescendant": active, onKeyDown: moveSelection } as const;
  const option = (index: number) =>
    ({
      id: `${id}-${index}`,
      role: "option",
      "aria-selected": index === selected,
      "aria-posinset": index + 1,
      "aria-setsize": count,
      onClick: () => onSelect?.(index),
    }) as const;

  return (
    <div
      {...{ "aria-label": label, tabIndex: 0, ...(onSelect ? listBox : { role: "group" }) }}
      class="rows"
      ref={box}
      onScroll={measure}
    >
      <div class="extent" style={{ height: `${tall}px` }}>
        <div style={{ translate: `0 ${scrolled - (offset % ROW_PX)}px` }}>
          {shown.map((index) => (
            <div key={index} class="row" style={{ height: `${ROW_PX}px` }} {...(onSelect && option(index))}>
              {row(index)}
            </div>
          ))}
        </div>
      </div>
    </div>
  );
}
