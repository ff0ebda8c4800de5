// The client's side of short queries. One engine answers them in order, and is closed when it has been idle for a while.

import { SolverError, toSolverError } from "./error";
import type { Connect, Connection, EngineReply, EngineRequest } from "./protocol";
import type { Queries } from "./queries";

const idleMilliseconds = 3000;

export class QueryClient {
  #connection: Connection | null = null;
  #last: Promise<unknown> = Promise.resolve();
  #receive?: (reply: EngineReply) => void;
  #idle?: ReturnType<typeof setTimeout>;

  constructor(private readonly connect: Connect) {}

  ask<Name extends keyof Queries>(name: Name, ...args: Parameters<Queries[Name]>) {
    const answer = this.#last.then(() => this.#exchange({ type: "query", name, args }));
    // Nothing of the answer is kept: it may be large.
    const forget = () => undefined;
    this.#last = answer.then(forget, forget);
    return answer as Promise<ReturnType<Queries[Name]>>;
  }

  async #exchange(request: EngineRequest): Promise<unknown> {
    clearTimeout(this.#idle);
    const connection = (this.#connection ??= await this.connect((reply) => {
      if (reply.type === "broken") this.#close();
      this.#receive?.(reply);
    }));
    try {
      return await new Promise((resolve, reject) => {
        this.#receive = (reply) => {
          if (reply.type === "answer") resolve(reply.value);
          if (reply.type === "refused") reject(toSolverError(reply.error));
          if (reply.type === "broken") reject(new SolverError(reply.message));
        };
        connection.send(request);
      });
    } finally {
      this.#receive = undefined;
      this.#idle = setTimeout(() => this.#close(), idleMilliseconds);
    }
  }

  #close(): void {
    this.#connection?.close();
    this.#connection = null;
  }
}
