/** One line of the config that `init` writes, and why it is there. */
export interface Choice {
  readonly setting: string;
  readonly value: string | readonly string[];
  readonly reason: string;
}
