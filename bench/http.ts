import { execFile } from "node:child_process";
import { writeFile } from "node:fs/promises";
import { Agent, request } from "node:http";
import { promisify } from "node:util";

export interface Body {
  readonly bytes: Uint8Array;
  readonly headers: Readonly<Record<string, string>>;
}

export function jsonBody(value: unknown): Body {
  return { bytes: Buffer.from(JSON.stringify(value)), headers: { "Content-Type": "application/json" } };
}

export function textBody(lines: readonly string[]): Body {
  return { bytes: Buffer.from(`${lines.join("\n")}\n`), headers: { "Content-Type": "text/plain" } };
}

export async function zapBody(deck: string, module: Uint8Array, accept = "application/octet-stream"): Promise<Body> {
  const form = new FormData();
  form.append("deck", deck);
  form.append("module", new Blob([module as Uint8Array<ArrayBuffer>]), "big.bin");
  const encoded = new Response(form);
  return {
    bytes: await encoded.bytes(),
    headers: { "Content-Type": encoded.headers.get("Content-Type") ?? "", Accept: accept },
  };
}

/** A server under test. Any reply that is not a success stops the benchmark, so that no refusal is timed. */
export class Peer {
  readonly #url: string;
  readonly #headers: Readonly<Record<string, string>>;
  readonly #agent = new Agent({ keepAlive: true, timeout: 2000 });

  constructor(url: string, headers: Readonly<Record<string, string>> = {}) {
    this.#url = url;
    this.#headers = headers;
  }

  /** The reply's body, in the pieces that it came in. */
  send(method: string, path: string, body?: Body): Promise<Buffer[]> {
    const headers = { ...this.#headers, ...body?.headers };
    return new Promise((resolve, reject) => {
      const sent = request(this.#url + path, { method, headers, agent: this.#agent }, (response) => {
        const pieces: Buffer[] = [];
        response.on("error", reject).on("data", (piece: Buffer) => pieces.push(piece));
        response.on("end", () => {
          if (Number(response.statusCode) < 300) resolve(pieces);
          else reject(new Error(`${method} ${path}: ${Buffer.concat(pieces).subarray(0, 400)}`));
        });
      });
      sent.on("error", reject).end(body?.bytes);
    });
  }

  async post(path: string, body: Body): Promise<Buffer> {
    return Buffer.concat(await this.send("POST", path, body));
  }

  /** Requests a second that wrk gets in one second. */
  async rate(path: string, body: Body, connections: number, scriptPath: string): Promise<number> {
    const headers = Object.entries({ ...this.#headers, ...body.headers }).flatMap(([name, value]) => [
      "-H",
      `${name}: ${value}`,
    ]);
    await writeFile(scriptPath, `wrk.method = "POST"\nwrk.body = [==[${Buffer.from(body.bytes)}]==]\n`);
    const args = ["-t1", `-c${connections}`, "-d1s", "-s", scriptPath, ...headers, this.#url + path];
    const { stdout } = await promisify(execFile)("wrk", args);
    if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(`${path} failed under load:\n${stdout}`);
    return Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)?.[1]);
  }
}
