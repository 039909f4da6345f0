/** About 1 KB of JSON, which every server in the benchmark sends. */
export const PAYLOAD = {
  items: Array.from({ length: 14 }, (_, id) => ({
    id,
    name: `Item number ${id}`,
    price: 10.5 + id,
    tags: ['new', 'sale'],
  })),
  total: 14,
  note: 'x'.repeat(60),
};

export const BODY = Buffer.from(JSON.stringify(PAYLOAD));
