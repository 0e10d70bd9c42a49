// What `fill` is limited to: its paths, and its `--field` flags.
import { existsSync, realpathSync } from "node:fs";
import * as ts from "typescript/ast";
import { lowerCamel } from "../../runtime/wire/lower-camel.js";
import { InputError, UsageError } from "../../support/errors.js";
import { isInside } from "../../support/paths.js";
import { didYouMean } from "../../support/suggest.js";
import type { Workspace } from "../../support/typescript/workspace.js";
import { memo } from "../check/types/memo.js";
import type { Message } from "../check/types/messages.js";
import { MessageTypes } from "../impact/code/message-types.js";
import { descendants } from "../impact/code/scopes.js";

export class Selection {
  readonly #paths: ReadonlyMap<string, string>;
  readonly #fields: readonly string[];

  constructor(paths: readonly string[], fields: readonly string[]) {
    if (paths.length + fields.length === 0) {
      throw new UsageError(
        "name a path or a --field, as in `strictproto fill test` or `strictproto fill --field Order.gift`.",
      );
    }
    const malformed = fields.find((field) => !/^\.?[\w$]+(\.[\w$]+)+$/.test(field));
    if (malformed !== undefined)
      throw new UsageError(`--field ${malformed}: name the message and its field, as in Order.gift.`);
    const absent = paths.find((path) => !existsSync(path));
    if (absent !== undefined) throw new InputError(`${absent}: no such file or folder.`);
    this.#paths = new Map(paths.map((path) => [path, realpathSync(path)]));
    this.#fields = fields;
  }

  /** By where the file really is, since writing through a link would change a file elsewhere. */
  readonly hasFile = memo((file: string): boolean => {
    return this.#paths.size === 0 || [...this.#paths.values()].some((path) => isInside(path, realpathSync(file)));
  });

  /** The keys that a literal of the message should have. A key that may be left out counts only if it is named. */
  keysOf(message: Message, isRequired: (key: string) => boolean): string[] {
    if (this.#fields.length === 0) return message.fields.filter(isRequired);
    return message.fields.filter((key) => this.#fields.some((field) => names(field, message.name, key)));
  }

  /** Refuses a path or a field that could select nothing, which would otherwise pass for "nothing to fill". */
  async verify({ projects }: Workspace, messageFiles: readonly string[]): Promise<void> {
    const files = projects.flatMap((project) => project.files).map((file) => realpathSync(file));
    for (const [given, path] of this.#paths) {
      if (!files.some((file) => isInside(path, file))) {
        throw new InputError(`${given}: no tsconfig lists a file here. Name its project with -p.`);
      }
    }
    if (this.#fields.length === 0) return;
    const unread = new Set(messageFiles);
    const perProject = projects.map(async ({ allFiles, program, checker }) => {
      const { messages, types } = new MessageTypes(checker, () => true);
      const sources = await Promise.all(
        allFiles.filter((path) => unread.delete(path)).map((path) => program.getSourceFile(path)),
      );
      const declarations = sources.flatMap((file) => (file ? descendants(file, isTypeDeclaration, false) : []));
      return Promise.all(declarations.map(async ({ name }) => messages.of(await types.at(name))));
    });
    const all = (await Promise.all(perProject)).flat().filter((message) => message !== undefined);
    for (const field of this.#fields) {
      if (all.some(({ name, fields }) => fields.some((key) => names(field, name, key)))) continue;
      const depth = field.split(".").length;
      const known = all.flatMap(({ name, fields }) =>
        fields.map((key) => [...name.split("."), key].slice(-depth).join(".")),
      );
      const advice =
        didYouMean(field, known) ||
        " If it is new, run `strictproto generate` first. A case of a oneof goes by the oneof's name.";
      throw new InputError(`--field ${field}: no message in the projects has this key.${advice}`);
    }
  }
}

function isTypeDeclaration(node: ts.Node): node is ts.InterfaceDeclaration | ts.TypeAliasDeclaration {
  return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}

/** `Order.Line.unit_price`, `shop.v1.Order.Line.unitPrice` and `Order_Line.unitPrice` name the same key. */
function names(field: string, message: string, key: string): boolean {
  const dot = field.lastIndexOf(".");
  const [type, name] = [field.slice(0, dot), field.slice(dot + 1)];
  const dotted = (text: string): string => text.replaceAll("_", ".").replace(/\$$/, "");
  const camel = (text: string): string => lowerCamel(text).replace(/\$$/, "");
  const isType = type.startsWith(".") ? type === `.${message}` : `.${dotted(message)}`.endsWith(`.${dotted(type)}`);
  return isType && camel(name) === camel(key);
}
