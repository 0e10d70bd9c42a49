/** Two paths with the same result are one file on macOS and Windows. */
export function foldCase(path: string): string {
  return path.normalize("NFC").toLowerCase();
}
