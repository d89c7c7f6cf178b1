// The exchange with node.go: a question on each line of standard input, and its answer on a line of standard output.
import { createInterface } from 'node:readline';

// V8 optimises WebAssembly as it runs, so the first question also serves as a warm-up.
const warmUpSeconds = 10;

/**
 * Answers until the input ends, and then ends the process.
 * @template {{seconds: number}} Question
 * @param {(question: Question) => Promise<object>} answer
 */
export async function answerAll(answer) {
  for await (const line of createInterface({ input: process.stdin })) {
    const question = JSON.parse(line);
    while (process.uptime() < warmUpSeconds) await answer({ ...question, seconds: 2 });
    console.log(JSON.stringify(await answer(question)));
  }
  process.exit(0); // the solver's threads would keep the process alive
}
