/** The candidates that `wanted` is most likely a slip for, nearest first. */
export function nearest(wanted: string, candidates: Iterable<string>, count = 1): string[] {
  const target = wanted.toLowerCase();
  const limit = Math.max(2, Math.floor(target.length / 3));
  return [...new Set(candidates)]
    .filter((candidate) => Math.abs(candidate.length - target.length) <= limit)
    .map((candidate) => ({ candidate, distance: editDistance(target, candidate.toLowerCase()) }))
    .filter(({ distance }) => distance <= limit)
    .sort((a, b) => a.distance - b.distance)
    .slice(0, count)
    .map(({ candidate }) => candidate);
}

/** A sentence to append to an error, or nothing. */
export function didYouMean(wanted: string, candidates: Iterable<string>): string {
  const [best] = nearest(wanted, candidates);
  return best === undefined ? "" : ` Did you mean ${JSON.stringify(best)}?`;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min((row[j] ?? 0) + (a[i] === b[j] ? 0 : 1), (row[j + 1] ?? 0) + 1, (next[j] ?? 0) + 1));
    }
    row = next;
  }
  return row[b.length] ?? 0;
}
