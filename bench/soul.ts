// SOUL beside Python, and what a long source costs.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { runSoul } from "../src/soul/run-soul.ts";
import type { Work } from "./growth.ts";
import { jsonBody, type Peer } from "./http.ts";
import { compareTimes, timed } from "./measure.ts";

const SOUL_LOOP = `
%items = New
For %i From 1 To 200000
   %sum = %sum + %i * 3 - 1
   If $Mod(%i, 10) Eq 0 Then
      %items:Add(%sum)
   End If
End For
Print %items:Count And %items:LastItem`;

/** In a function, where Python's variables are fastest. It times itself, so that its start does not count. */
const PYTHON_LOOP = `
import sys, time
def loop():
    total, items = 0, []
    for i in range(1, 200001):
        total = total + i * 3 - 1
        if i % 10 == 0:
            items.append(str(total))
    return f"{len(items)} {items[-1]}"
for _ in sys.stdin:
    start = time.perf_counter()
    result = loop()
    print(f"{(time.perf_counter() - start) * 1000};{result}", flush=True)`;

/** SOUL's time is that of the whole request. */
export async function soul(zaplist: Peer): Promise<void> {
  const python = spawn("python3", ["-c", PYTHON_LOOP], { stdio: ["pipe", "pipe", "inherit"] });
  const replies = createInterface(python.stdout)[Symbol.asyncIterator]();
  for (const [variables, declarations] of [
    ["Floats", "Variables Are Float"],
    ["undeclared variables", ""],
  ]) {
    const source = declarations + SOUL_LOOP;
    const [expected] = runSoul(source).output;
    const sample = async (): Promise<number> => {
      python.stdin.write("\n");
      const [ms, result] = (await replies.next()).value.split(";");
      assert.equal(result, expected, "The two loops differ.");
      return Number(ms);
    };
    const body = jsonBody({ source });
    const ours = timed(() => zaplist.send("POST", "/v1/soul", body));
    await compareTimes(`SOUL: a loop of 200,000, ${variables}`, ours, {
      name: "Python 3",
      sample,
      must: 2,
      aim: 0.5,
      rounds: 101,
    });
  }
  python.stdin.end();
}

/** Five lines of the usual kinds. Each group has its own variables, so that the names grow with the source. */
function statements(n: number): string {
  return `%n${n} Is Float\n%n${n} = ${n} * 3 + %l:Count\nIf %n${n} Gt 9 Then\n%l:Add('line ' With %n${n})\nEnd If\n`;
}

export const GROWTH: readonly Work[] = [
  {
    name: "Lines of SOUL",
    // Too long for the cache of compiled sources, so that compiling is timed at both sizes.
    size: 4_000,
    path: "/v1/soul",
    body: (lines) =>
      jsonBody({ source: `%l = New\n${Array.from({ length: lines / 5 }, (_, n) => statements(n)).join("")}` }),
  },
];
