// The one place that starts the TypeScript compiler, which is another process.
import { API } from "typescript/async";

/** Runs the compiler for the length of `use`. Questions that are asked before any is awaited share one round trip. */
export async function withCompiler<T>(use: (api: API) => Promise<T>): Promise<T> {
  const api = new API({ cwd: process.cwd() });
  try {
    return await use(api);
  } finally {
    await api.close();
  }
}
