// Asks the language services that editors use where a name is defined. Lines and columns count from 0.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { dependency } from "../../support/project.ts";

/** Both servers answer in JSON after a `Content-Length` header. `idOf` gives the id of the request that a message answers. */
function connect(args, cwd, idOf, onOther = () => {}) {
  const child = spawn(process.execPath, args, { cwd, stdio: ["pipe", "pipe", "inherit"] });
  const waiting = new Map();
  let buffered = Buffer.alloc(0);
  child.stdout.on("data", (chunk) => {
    buffered = Buffer.concat([buffered, chunk]);
    for (;;) {
      const header = /Content-Length: (\d+)\r\n\r\n/.exec(buffered.toString("latin1"));
      const start = header ? header.index + header[0].length : Number.POSITIVE_INFINITY;
      const end = start + Number(header?.[1] ?? 0);
      if (buffered.length < end) return;
      const message = JSON.parse(buffered.subarray(start, end).toString());
      buffered = buffered.subarray(end);
      (waiting.get(idOf(message))?.resolve ?? onOther)(message);
    }
  });
  child.on("exit", () => {
    for (const { reject } of waiting.values()) reject(new Error("the language service ended"));
  });
  return { child, answerTo: (id) => new Promise((resolve, reject) => waiting.set(id, { resolve, reject })) };
}

async function typeScript5(cwd, file, positions) {
  const args = [dependency("typescript-5/lib/tsserver.js"), "--disableAutomaticTypingAcquisition"];
  const { child, answerTo } = connect(args, cwd, (message) => message.request_seq);
  const send = (seq, command, body) =>
    child.stdin.write(`${JSON.stringify({ seq, type: "request", command, arguments: body })}\n`);
  send(0, "open", { file });
  const answers = positions.map(async ({ line, column }, index) => {
    send(index + 1, "definitionAndBoundSpan", { file, line: line + 1, offset: column + 1 });
    const { body } = await answerTo(index + 1);
    return body.definitions.map(({ file: path, start }) => ({ path, line: start.line - 1, column: start.offset - 1 }));
  });
  return Promise.all(answers).finally(() => child.stdin.end());
}

async function typeScript7(cwd, file, positions) {
  const send = (message) => {
    const text = JSON.stringify({ jsonrpc: "2.0", ...message });
    child.stdin.write(`Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`);
  };
  const { child, answerTo } = connect(
    [dependency("typescript/bin/tsc"), "--lsp", "--stdio"],
    cwd,
    (message) => (message.method ? undefined : message.id),
    ({ id }) => id !== undefined && send({ id, result: null }),
  );
  const uri = pathToFileURL(file).href;
  send({
    id: 0,
    method: "initialize",
    params: { processId: null, rootUri: pathToFileURL(cwd).href, capabilities: {} },
  });
  await answerTo(0);
  send({ method: "initialized", params: {} });
  const textDocument = { uri, languageId: "typescript", version: 1, text: readFileSync(file, "utf8") };
  send({ method: "textDocument/didOpen", params: { textDocument } });
  const answers = positions.map(async ({ line, column }, index) => {
    const params = { textDocument: { uri }, position: { line, character: column } };
    send({ id: index + 1, method: "textDocument/definition", params });
    const { result } = await answerTo(index + 1);
    return [result ?? []]
      .flat()
      .map(({ uri, range }) => ({ path: fileURLToPath(uri), line: range.start.line, column: range.start.character }));
  });
  return Promise.all(answers).finally(() => child.stdin.end());
}

export const EDITORS = { "TypeScript 5": typeScript5, "TypeScript 7": typeScript7 };
