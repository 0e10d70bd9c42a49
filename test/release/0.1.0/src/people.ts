export type Role = "member" | "admin";

/** @proto */
export interface Person {
  name: string;
  /** @proto uint32 */
  age: number;
  /** @tag 6 */
  role: Role;
  joined?: Date;
  tags?: string[];
  scores: Record<string, number>;
  home: { city: string };
}
