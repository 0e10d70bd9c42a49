// Workflow commands, which GitHub Actions turns into annotations on a pull request.
import { repositoryPath } from "./repository-path.js";

export interface Annotation {
  readonly level: "error" | "warning" | "notice";
  readonly title: string;
  readonly message: string;
  /** Absolute, or relative to the working folder. Without it, the annotation belongs to the whole run. */
  readonly file?: string | undefined;
  readonly line?: number | undefined;
  readonly column?: number | undefined;
  readonly endColumn?: number | undefined;
}

/** One line of output, with its line break. */
export function annotation({ level, title, message, file, line, column, endColumn }: Annotation): string {
  const properties = Object.entries({ file: file && repositoryPath(file), line, col: column, endColumn, title })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}`);
  return `::${level} ${properties.join(",")}::${message.replace(/[%\r\n]/g, encodeURIComponent)}\n`;
}
