const PATHS = {
  close: 'M4 4l8 8M12 4l-8 8',
  clear: 'M8 2a6 6 0 100 12A6 6 0 008 2zM3.8 3.8l8.4 8.4',
  download: 'M8 2v8M4.5 7L8 10.5 11.5 7M3 13.5h10',
  copy: 'M6 6h7.5v7.5H6zM10 3.5v-1H2.5V10h1',
  plus: 'M8 3v10M3 8h10',
  edit: 'M3 13l.6-3L11 2.6 13.4 5 6 12.4z',
  clock: 'M8 2a6 6 0 100 12A6 6 0 008 2zM8 5v3.2l2 1.3',
  bolt: 'M9 2L3.5 9H8l-1 5 5.5-7H8z',
  reset: 'M3 8a5 5 0 101.6-3.7L3 5.8M3 2.5v3.3h3.3',
  theme: 'M13.5 9.5A6 6 0 016.5 2.5a5.8 5.8 0 107 7z',
};

export type IconName = keyof typeof PATHS;

export const Icon = ({ name }: { name: IconName }) => (
  <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
    <path d={PATHS[name]} />
  </svg>
);
