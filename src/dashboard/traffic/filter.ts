import type { ExchangeSummary } from '../../admin/shapes.js';
import { compileSearch } from '../text/search.js';
import { maskedUrl } from '../text/secrets.js';

/** An empty value lets everything through. */
export interface Filter {
  search: string;
  method: string;
  /** A class such as `4xx`, or `open`, or `none`. */
  status: string;
  source: string;
  mapping: string;
}

export const NO_FILTER: Filter = { search: '', method: '', status: '', source: '', mapping: '' };

export function statusClassOf({ status, isOpen }: ExchangeSummary): string {
  if (status !== null) return `${Math.floor(status / 100)}xx`;
  return isOpen ? 'open' : 'none';
}

const textOf = ({ method, url, status, mock, servedBy, type }: ExchangeSummary): string =>
  [method, maskedUrl(url), status, mock, servedBy, type].join(' ');

export function filtered(rows: ExchangeSummary[], filter: Filter): ExchangeSummary[] {
  const { search, method, status, source, mapping } = filter;
  const isFound = compileSearch(search);
  return rows.filter(
    (row) =>
      (!method || row.method === method) &&
      (!status || statusClassOf(row) === status) &&
      (!source || row.servedBy === source) &&
      (!mapping || row.mapping === mapping) &&
      (!search || isFound(textOf(row))),
  );
}
