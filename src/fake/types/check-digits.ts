/** Adds the digits of each value, with every second value doubled, starting from the last. */
function doubleAddDouble(values: number[]): number {
  let total = 0;
  for (const [index, value] of values.toReversed().entries()) {
    const weighted = index % 2 === 0 ? value * 2 : value;
    total += Math.floor(weighted / 10) + (weighted % 10);
  }
  return (10 - (total % 10)) % 10;
}

/** Digits stand for themselves, and A to Z for 10 to 35. */
const valuesOf = (text: string): number[] => [...text].map((sign) => Number.parseInt(sign, 36));

/** Appends the check digit of a card number or a CUSIP, which differ only in allowing letters. */
export const withLuhnDigit = (body: string): string => body + doubleAddDouble(valuesOf(body));

/** ISO 6166 spells each letter as two digits first. */
export const withIsinDigit = (body: string): string =>
  body + doubleAddDouble(valuesOf(valuesOf(body).join('')));

/** An ABA routing number weighs its digits 3, 7, 1 in turn. */
export function withRoutingDigit(body: string): string {
  const weighted = valuesOf(body).map((digit, index) => digit * Number('371'[index % 3]));
  return body + ((10 - (weighted.reduce((a, b) => a + b) % 10)) % 10);
}
