/** protoc's rule for JSON names: underscores go, and the character after them is upper-cased. */
export function lowerCamel(protoName: string): string {
  return protoName.replace(/_+(.?)/g, (_, next: string) => next.toUpperCase());
}
