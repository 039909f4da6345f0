/** An event, in the fields of the HTML standard's section 9.2.6. */
export interface Fields {
  comment?: string | undefined;
  id?: string | undefined;
  event?: string | undefined;
  retry?: number | undefined;
  data?: string | undefined;
}

/** No value can start a field of its own, whatever a request put into it. */
export function formatEvent({ comment, id, event, retry, data }: Fields): Buffer {
  const lines = (name: string, value: string | undefined): string[] =>
    value?.split(/\r\n?|\n/).map((line) => `${name}: ${line}\n`) ?? [];
  const all = [
    ...lines('', comment),
    ...lines('id', id && oneLine(id)),
    ...lines('event', event && oneLine(event)),
    ...lines('retry', retry?.toFixed()),
    ...lines('data', data),
  ];
  return Buffer.from(`${all.join('')}\n`);
}

export const oneLine = (text: string): string => text.replace(/[\r\n\0]+/g, ' ');
