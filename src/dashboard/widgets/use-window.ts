import { useLayoutEffect, useRef, useState } from 'preact/hooks';

/** Rows beyond the edges, so that quick scrolling and the Tab key find them ready. */
const SPARE_ROWS = 12;

interface Layout<Item> {
  rowHeight: number;
  /** With this, the list follows new rows while it is at its end, and else holds its place. */
  keyOf?(item: Item): unknown;
}

interface Place<Item> {
  items: Item[];
  top: number;
  isAtEnd: boolean;
}

/** Scrolls a live list to where it was, now that rows have come and gone. */
function keepPlace<Item>(list: Element, last: Place<Item>, items: Item[], layout: Layout<Item>) {
  const { rowHeight, keyOf } = layout;
  const end = list.scrollHeight - list.clientHeight;
  // The user may have scrolled up since the last event said where the list was.
  if (last.isAtEnd && list.scrollTop >= Math.min(last.top, end) - 1) {
    list.scrollTop = end;
    return;
  }
  const before = Math.floor(list.scrollTop / rowHeight);
  const anchor = last.items[before];
  const after = anchor ? items.findIndex((item) => keyOf?.(item) === keyOf?.(anchor)) : -1;
  if (after !== before) list.scrollTop += (Math.max(after, 0) - before) * rowHeight;
}

/** Renders only the rows in sight, so that a list costs the same at any length. */
export function useWindow<Item>(items: Item[], layout: Layout<Item>) {
  const { rowHeight, keyOf } = layout;
  const ref = useRef<HTMLDivElement>(null);
  const [view, setView] = useState({ row: 0, rows: 0 });
  const last = useRef<Place<Item>>({ items, top: 0, isAtEnd: true }).current;

  const measure = () => {
    if (!ref.current) return;
    const { scrollTop, clientHeight, scrollHeight } = ref.current;
    last.top = scrollTop;
    last.isAtEnd = scrollHeight - scrollTop - clientHeight < rowHeight / 2;
    const [row, rows] = [Math.floor(scrollTop / rowHeight), Math.ceil(clientHeight / rowHeight)];
    setView((old) => (old.row === row && old.rows === rows ? old : { row, rows }));
  };
  useLayoutEffect(() => {
    const observer = new ResizeObserver(measure);
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => {
    if (ref.current && keyOf) keepPlace(ref.current, last, items, layout);
    last.items = items;
    measure();
  }, [items]);

  const reveal = (index: number) => {
    if (!ref.current) return;
    const { scrollTop, clientHeight } = ref.current;
    const lowest = (index + 1) * rowHeight - clientHeight;
    ref.current.scrollTop = Math.min(index * rowHeight, Math.max(scrollTop, lowest));
    measure();
  };
  const first = Math.max(0, Math.min(view.row, items.length - view.rows) - SPARE_ROWS);
  return {
    scroller: { ref, onScroll: measure },
    sheet: {
      height: `${items.length * rowHeight}px`,
      paddingTop: `${first * rowHeight}px`,
      '--row': `${rowHeight}px`,
    },
    shown: items.slice(first, first + view.rows + SPARE_ROWS * 2),
    first,
    pageLength: Math.max(1, view.rows - 1),
    reveal,
  };
}
