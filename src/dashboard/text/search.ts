/** Every word must be there, in any letter case, and a word after `-` must not. */
export function compileSearch(search: string): (text: string) => boolean {
  const words = search.toLowerCase().match(/\S+/g) ?? [];
  return (text) => {
    const lower = text.toLowerCase();
    return words.every((word) =>
      /^-./.test(word) ? !lower.includes(word.slice(1)) : lower.includes(word),
    );
  };
}
